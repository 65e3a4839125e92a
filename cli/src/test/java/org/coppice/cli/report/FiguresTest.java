package org.coppice.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.RoundingMode;
import java.nio.file.Path;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FiguresTest {
  @Test
  void roundsToTheDigitsThatAreKnownAndBoundsOutwards() {
    assertThat(Figures.known(16653.27, 862)).isEqualTo("16650");
    assertThat(Figures.known(0.52613, 0.042)).isEqualTo("0.526");
    assertThat(Figures.known(139.187596366, 0)).isEqualTo("139.1876");
    assertThat(Figures.known(-1e-13, 0)).isEqualTo("0");
    assertThat(Figures.rounded(13799, 3000, RoundingMode.FLOOR)).isEqualTo("13700");
  }

  @Test
  void aPageFoldsZerosAndDrawsNothingTwiceOrEmpty(@TempDir Path folder) throws IOException {
    double[] x = {1, 2};
    new Report("page")
        .tableFoldingZeros(new Table("Name", "Value").row("a", 0.0).row("b", 2.0).row("c", 0.0))
        .charts(
            new LineChart("first", "x", "y")
                .line("full", x, x)
                .line("void", x, new double[] {Double.NaN, Double.NaN}),
            new LineChart("second", "x", "y").line("full", x, x))
        .write(folder.resolve("page.html"));
    Document page = Jsoup.parse(folder.resolve("page.html").toFile());
    assertThat(page.select("details td").eachText()).containsExactly("a", "0", "c", "0");
    assertThat(page.select("figcaption").eachText()).containsExactly("first; also second");
  }
}
