package org.coppice.cli.workshop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.coppice.benders.BendersSolver;
import org.coppice.cli.report.Report;
import org.coppice.cli.workshop.Findings.Claim;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.WorkshopProgram;
import org.coppice.flowcontrol.WorkshopReader;
import org.coppice.io.SmpsWriter;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FindingsTest {
  @TempDir Path folder;

  @Test
  void theBuiltInWorkshopsAreThoseOfTheFiles() throws IOException {
    Path files = Path.of(System.getProperty("coppice.root"), "test-data", "workshops");
    for (Workshop builtIn :
        List.of(
            PaperWorkshops.oneMachine(13, 3),
            PaperWorkshops.twoMachine(),
            PaperWorkshops.sixMachine())) {
      Workshop read = WorkshopReader.read(files.resolve(builtIn + ".toml"));
      assertThat(builtIn.periods()).isEqualTo(read.periods());
      assertThat(asText(builtIn)).isEqualTo(asText(read));
    }
  }

  private String asText(Workshop workshop) throws IOException {
    WorkshopProgram model = WorkshopProgram.of(workshop.slice(0, 3));
    String text = "";
    for (Path file : SmpsWriter.write(model.program(), folder.resolve("shop"))) {
      text += Files.readString(file);
    }
    return text;
  }

  @Test
  void twoMachinesBearOutAllButTheJointChainAndSaturation() throws IOException {
    Findings findings = new TwoMachineFindings(BendersSolver.create());
    assertThat(findings.claims())
        .filteredOn(claim -> !claim.holds())
        .map(Claim::source)
        .containsExactly("Section 3.1", "Figure 12");
    findings.writeCsv(folder);
    assertThat(Files.readAllLines(folder.resolve("figures-8-9-10.csv"))).hasSize(401);
    Report report = new Report("Two machines");
    findings.describe(report);
    report.write(folder.resolve("page.html"));
    assertThat(Jsoup.parse(folder.resolve("page.html")).text())
        .contains("least cost, 9582.71", "There are 16,384", "Figure 10. Production of P2");
  }
}
