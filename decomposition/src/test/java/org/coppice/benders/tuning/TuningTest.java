package org.coppice.benders.tuning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.reflect.Reflection;
import java.util.List;
import org.junit.jupiter.api.Test;

class TuningTest {
  private static List<String> with(String name, String value) {
    String key = "coppice.tuning." + name;
    // Loading the numbers first keeps the property from reaching other tests.
    Reflection.initialize(PassTuning.class);
    System.setProperty(key, value);
    try {
      return Tuning.changes();
    } finally {
      System.clearProperty(key);
    }
  }

  @Test
  void aChangeGetsAWarningAndAMistakeAnError() {
    assertThat(Tuning.changes()).isEmpty();
    assertThat(with("MOST_PATHS", "64")).singleElement().asString().contains("MOST_PATHS");
    assertThatThrownBy(() -> with("MOST_PATHS", "1.5")).hasMessageContaining("a whole number");
    assertThatThrownBy(() -> with("PATH_SHARE", "1")).hasMessageContaining("below 1");
    assertThatThrownBy(() -> with("MOST_PASSAGES", "3"))
        .hasMessageContaining("names no tuning constant");
  }
}
