package org.coppice.benchmarks.peers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PeerTest {
  @Test
  void aMissingPeerNamesItsPackages(@TempDir Path cache) {
    Peer absent = new Peer("Nil", "libnil-dev", List.of(cache.resolve("nil.h")), List.of(), "");
    assertThatIOException()
        .isThrownBy(() -> absent.driver(cache))
        .withMessage("Nil is not installed; on Debian, run: apt install libnil-dev");
  }

  @Test
  void aDriverIsBuiltOnce(@TempDir Path cache) throws IOException {
    assumeTrue(Peer.CLP.isInstalled());
    Path driver = Peer.CLP.driver(cache);
    FileTime built = Files.getLastModifiedTime(driver);
    assertThat(Files.getLastModifiedTime(Peer.CLP.driver(cache))).isEqualTo(built);
    assertThat(cache.toFile().list()).containsExactly(driver.toFile().getName());
  }

  @Test
  void aCacheThatOthersMayWriteToIsRefused(@TempDir Path parent) throws IOException {
    assumeTrue(Peer.CLP.isInstalled());
    Path cache = DriverCache.claim(parent.resolve("cache"));
    Files.setPosixFilePermissions(cache, PosixFilePermissions.fromString("rwxrwxrwx"));
    assertThatIOException()
        .isThrownBy(() -> DriverCache.claim(cache))
        .withMessageContaining("not a private folder");
  }
}
