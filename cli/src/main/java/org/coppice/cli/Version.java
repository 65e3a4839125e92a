package org.coppice.cli;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Properties;
import org.coppice.lp.LpBackend;
import picocli.CommandLine.IVersionProvider;

/** The answer to {@code --version}. */
public final class Version implements IVersionProvider {
  /** Returns the release, the commit that it was built from, and what it runs on. */
  public static List<String> lines() throws IOException {
    Properties build = new Properties();
    try (InputStream in = Version.class.getResourceAsStream("build.properties")) {
      build.load(in);
    }
    return List.of(
        "coppice " + build.getProperty("version"),
        "commit " + build.getProperty("commit"),
        "HiGHS " + LpBackend.highsVersion(),
        "Java " + Runtime.version());
  }

  @Override
  public String[] getVersion() throws IOException {
    return lines().toArray(String[]::new);
  }
}
