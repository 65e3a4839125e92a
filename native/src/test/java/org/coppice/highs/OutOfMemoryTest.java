package org.coppice.highs;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Function;
import com.sun.jna.NativeLibrary;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** HiGHS really runs out of memory, in a JVM that limits its own address space. */
@Timeout(120)
@EnabledOnOs(OS.LINUX)
class OutOfMemoryTest {
  private static final String SURVIVED = ": no native memory for HiGHS, again, and then 9.0";

  @TempDir Path scratch;

  static final class Host {
    private static final int RLIMIT_AS = 9;
    private static final long UNLIMITED = -1;
    private static final long SPARE_BYTES = 8 << 20;
    private static final int SIZE = 1 << 20;
    private static final Function SET_LIMIT =
        NativeLibrary.getInstance("c").getFunction("setrlimit");

    private static final double[] ZEROS = new double[SIZE];
    private static final double[] ONES = new double[SIZE];
    private static final int[] COUNTING = IntStream.rangeClosed(0, SIZE).toArray();

    public static void main(String[] args) throws IOException {
      Arrays.fill(ONES, 1);
      starve("load", highs -> {}, Host::load);
      starve(
          "rows", Host::load, highs -> highs.addRows(SIZE, ONES, ONES, COUNTING, COUNTING, ONES));
      starve("simplex", highs -> load(highs, "presolve", "off"), Host::run);
      starve("presolve", highs -> load(highs, "presolve", "on"), Host::run);
      starve(
          "search",
          highs -> {
            load(highs);
            highs.changeIntegrality(new int[1], true);
          },
          Host::run);
    }

    private static void starve(String name, Consumer<Highs> before, Consumer<Highs> call)
        throws IOException {
      try (Highs highs = new Highs()) {
        before.accept(highs);
        limit(addressSpace() + SPARE_BYTES);
        String first = shortageOf(() -> call.accept(highs));
        limit(UNLIMITED);
        boolean again = shortageOf(highs::clearSolver).equals(first);
        System.out.print(name + ": " + first + (again ? ", again" : ""));
      }
      // A collection would be skipped if an array were still pinned.
      WeakReference<Object> garbage = new WeakReference<>(new Object());
      System.gc();
      if (garbage.get() == null) {
        System.out.println(", and then " + solveSmallModel());
      }
    }

    private static String shortageOf(Runnable call) {
      try {
        call.run();
        return "enough memory";
      } catch (OutOfMemoryError e) {
        return String.valueOf(e.getMessage());
      }
    }

    private static void load(Highs highs) {
      highs.passModel(SIZE, SIZE, ONES, ZEROS, ONES, ONES, ONES, COUNTING, COUNTING, ONES);
    }

    private static void load(Highs highs, String option, String value) {
      load(highs);
      highs.setOption(option, value);
    }

    private static void run(Highs highs) {
      highs.run(() -> false);
    }

    private static double solveSmallModel() {
      try (Highs highs = new Highs()) {
        HighsTest.pass(highs, new int[] {0, 2}, new int[] {0, 1}, new double[] {1, 1});
        run(highs);
        return highs.objective();
      }
    }

    private static long addressSpace() throws IOException {
      String line =
          Files.readAllLines(Path.of("/proc/self/status")).stream()
              .filter(text -> text.startsWith("VmSize"))
              .findFirst()
              .orElseThrow();
      return Long.parseLong(line.replaceAll("\\D", "")) << 10;
    }

    private static void limit(long bytes) {
      if (SET_LIMIT.invokeInt(new Object[] {RLIMIT_AS, new long[] {bytes, UNLIMITED}}) != 0) {
        throw new IllegalStateException("cannot limit the address space");
      }
    }
  }

  @Test
  void everyKindOfCallThrowsAndTheHostGoesOn() throws Exception {
    // Otherwise glibc would serve large blocks from space that it has reserved already.
    String output =
        new ChildJvm(scratch)
            .variable("MALLOC_ARENA_MAX", 1)
            .variable("MALLOC_MMAP_THRESHOLD_", 1 << 17)
            .run(Host.class);
    assertThat(output.lines())
        .containsExactly(
            "load" + SURVIVED,
            "rows" + SURVIVED,
            "simplex" + SURVIVED,
            "presolve" + SURVIVED,
            "search" + SURVIVED);
  }
}
