package org.coppice.highs;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.NativeLibrary;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** C's standard output belongs to the host: HiGHS neither writes to it nor takes it away. */
@Timeout(120)
@EnabledOnOs(OS.LINUX)
class HostStreamsTest {
  @TempDir Path scratch;

  /** Starts a long solve with HiGHS's log on, runs something in the middle of it, and stops it. */
  public static final class NoisySolve implements Consumer<Runnable> {
    @Override
    public void accept(Runnable during) {
      try (Highs highs = new Highs()) {
        highs.setOption("output_flag", "true");
        HighsTest.passLongModel(highs);
        highs.run(
            () -> {
              during.run();
              return true;
            });
      }
    }
  }

  /** Has each of several class loaders solve at once, and prints from C while all of them do. */
  static final class Host {
    @SuppressWarnings("unchecked")
    public static void main(String[] args) throws Exception {
      int loaders = Integer.parseInt(args[0]);
      CyclicBarrier allSolving = new CyclicBarrier(loaders, () -> print("during"));
      ExecutorService threads = Executors.newCachedThreadPool();
      List<Future<?>> solves = new ArrayList<>();
      for (int k = 0; k < loaders; k++) {
        Class<?> own = newLoader().loadClass(NoisySolve.class.getName());
        Consumer<Runnable> solve = (Consumer<Runnable>) own.getConstructor().newInstance();
        solves.add(threads.submit(() -> solve.accept(() -> await(allSolving))));
      }
      threads.shutdown();
      for (Future<?> solve : solves) {
        solve.get();
      }
      print("after");
    }

    private static ClassLoader newLoader() throws Exception {
      List<URL> entries = new ArrayList<>();
      for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
        entries.add(Path.of(entry).toUri().toURL());
      }
      return new URLClassLoader(entries.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    }

    private static void await(CyclicBarrier barrier) {
      try {
        barrier.await(60, TimeUnit.SECONDS);
      } catch (Exception e) {
        throw new IllegalStateException(e);
      }
    }

    private static void print(String line) {
      NativeLibrary c = NativeLibrary.getInstance("c");
      c.getFunction("puts").invokeInt(new Object[] {line});
      c.getFunction("fflush").invokeInt(new Object[] {null});
    }
  }

  @Test
  void theHostPrintsDuringASolveAndHighsDoesNot() throws Exception {
    assertThat(new ChildJvm(scratch).run(Host.class, "1")).isEqualTo("during\nafter\n");
  }

  @Test
  void twoClassLoadersSolveAtOnceAndLeaveTheStreamAlone() throws Exception {
    assertThat(new ChildJvm(scratch).run(Host.class, "2")).isEqualTo("during\nafter\n");
  }
}
