package org.coppice.io.sof;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import java.io.IOException;
import java.nio.file.Path;
import org.coppice.io.files.AtomicFile;

/** Writes a file that holds one JSON object. */
public final class JsonOutput {
  private JsonOutput() {}

  /** Writes the file atomically. The content supplies the object's fields. */
  public static void writeObject(Path file, AtomicFile.Content<JsonGenerator> fields)
      throws IOException {
    AtomicFile.writeText(
        file,
        out -> {
          try (JsonGenerator json = new JsonFactory().createGenerator(out)) {
            json.setPrettyPrinter(
                new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter(" ", "\n")));
            json.writeStartObject();
            fields.writeTo(json);
            json.writeEndObject();
            json.writeRaw('\n');
          }
        });
  }
}
