package org.coppice.io.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class CsvWriterTest {
  @Test
  void keepsNumbersNumbersAndTextText() throws IOException {
    StringWriter out = new StringWriter();
    CsvWriter csv = new CsvWriter(out);
    csv.row(-1.5, 3.0, -7, 1e-9, Double.NaN, null, "plain");
    csv.row("=1+1", "-x", " @a", "a,b", "say \"hi\"", "two\nlines");
    assertThat(out.toString())
        .isEqualTo(
            """
            -1.5,3,-7,1.0E-9,,,plain
            "'=1+1","'-x","' @a","a,b","say ""hi\"\"\","two
            lines"
            """);
  }
}
