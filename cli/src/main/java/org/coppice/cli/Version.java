package org.coppice.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import java.io.IOException;
import org.coppice.lp.LpBackend;
import picocli.CommandLine.IVersionProvider;

/** The answer to {@code --version}. */
final class Version implements IVersionProvider {
  @Override
  public String[] getVersion() throws IOException {
    return new String[] {
      "coppice " + Resources.toString(Resources.getResource(Version.class, "version.txt"), UTF_8),
      "HiGHS " + LpBackend.highsVersion(),
      "Java " + Runtime.version()
    };
  }
}
