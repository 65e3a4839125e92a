package org.coppice.cli.fit;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.coppice.cli.command.Console;
import org.coppice.cli.options.FittedPeriods;
import org.coppice.fit.Autoregression;
import org.coppice.fit.Fit;
import org.coppice.fit.ScenarioGraph;
import org.coppice.io.InputException;
import org.coppice.io.SofReader;
import org.coppice.io.files.AtomicFile;
import org.coppice.io.files.TextFiles;
import org.coppice.io.sof.OwnFiles;
import org.coppice.model.StochasticProgram;

/** A StochOptFormat model, some of whose random variables are to follow a fit. */
final class Template {
  private final ObjectMapper mapper = new ObjectMapper();
  private final Chain chain;

  Template(Path file, List<String> series, List<String> renamings, Console console)
      throws IOException {
    // What the reader accepts has all the keys that are used here.
    SofReader.create().onWarning(console::warn).read(file);
    ObjectNode document = (ObjectNode) mapper.readTree(TextFiles.read(file));
    if (document.at("/version/major").intValue() < 1) {
      throw new InputException(file, "the model must be in version 1 of StochOptFormat");
    }
    if (!document.path("validation_scenarios").isEmpty()) {
      console.warn(file + ": the validation scenarios are left out; see simulate --history");
    }
    document.remove("validation_scenarios");
    renamings.forEach(option -> Renaming.parse(option).apply(document));
    chain = new Chain(file, document, series);
  }

  /** Writes the model with a fit in it, and returns that program. It can be called once. */
  StochasticProgram write(Fit fit, Path out) throws IOException {
    chain.checkCoveredBy(fit);
    if (fit instanceof Autoregression equations) {
      new AutoregressionInChain(chain, equations).rewrite();
    } else {
      new GraphInChain(chain, (ScenarioGraph) fit).rewrite();
    }
    String description = chain.document.path("description").asText("").replace(OwnFiles.MARK, "");
    chain.document.put("description", FittedPeriods.addTo(description, fit) + " " + OwnFiles.MARK);
    String text = mapper.writerWithDefaultPrettyPrinter().writeValueAsString(chain.document) + "\n";
    StochasticProgram program;
    try {
      program = OwnFiles.program(out, text);
    } catch (InputException e) {
      throw chain.error("the model cannot take this fit: " + e.reason());
    }
    AtomicFile.writeText(out, writer -> writer.write(text));
    return program;
  }
}
