package org.coppice.cli.workshop;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Table;

/** Some of the paper's figures, recomputed. */
interface Findings {
  /** What the paper says, what we find, and whether the computed results bear the paper out. */
  record Claim(String source, String paper, String ours, boolean holds) {
    static Table table(List<Claim> claims) {
      Table table = new Table("Where", "The paper", "Coppice", "Verdict");
      for (Claim claim : claims) {
        String unbroken = claim.source.replace(' ', '\u00A0');
        table.row(unbroken, claim.paper, claim.ours, claim.holds ? "agrees" : "DIFFERS");
      }
      return table;
    }
  }

  List<Claim> claims();

  void describe(Report report);

  void writeCsv(Path folder) throws IOException;
}
