package org.coppice.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpBackend;
import org.coppice.lp.LpMethod;
import org.coppice.lp.LpSolver;
import org.coppice.solver.Result;
import org.coppice.solver.Status;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Folders of files that differ in everything, against copies that equations tie together. */
class RandomScenarioFilesTest {
  private static final int STUDIES = Integer.getInteger("coppice.studies", 40);

  @TempDir Path parent;

  @ParameterizedTest(name = "{0} with {1} stages")
  @CsvSource({"mpi-sppy, 2", "mpi-sppy, 3", "mpi-sppy, 4", "Xpansion, 2"})
  void agreesWithThePlainExtensiveForm(String layout, int stages) throws IOException {
    int optimal = 0;
    try (LpSolver lp = LpBackend.highs().open()) {
      for (int seed = 0; seed < STUDIES; seed++) {
        Study study = new Study(Files.createDirectory(parent.resolve("s" + seed)), seed);
        if (layout.equals("Xpansion")) {
          study.writeXpansion();
        } else {
          study.writeSppy(stages);
        }
        lp.load(study.reference.build());
        String expected = lp.solve(LpMethod.SIMPLEX, () -> false).name();
        Result result =
            ExtensiveSolver.create().solve(ScenarioFilesReader.create().read(study.folder));
        assertThat(result.status().name()).as("seed %d", seed).isEqualTo(expected);
        if (result.status() == Status.OPTIMAL) {
          optimal++;
          assertThat(study.sign * result.objective())
              .as("seed %d", seed)
              .isCloseTo(lp.objective(), within(1e-4 * (1 + Math.abs(lp.objective()))));
        }
      }
    }
    assertThat(optimal).isGreaterThan(STUDIES / 2);
  }

  private static final class Study {
    final Path folder;
    final int sign;
    final LinearProgram.Builder reference = LinearProgram.builder();
    private final Random random;
    private final Map<String, Long> nodeSeeds = new HashMap<>();
    private final Map<String, Integer> firstCopies = new HashMap<>();

    Study(Path folder, int seed) {
      this.folder = folder;
      random = new Random(seed * 7919L);
      sign = seed % 2 == 0 ? 1 : -1;
    }

    void writeSppy(int stages) throws IOException {
      int[] weights = random.ints(2 + random.nextInt(5), 1, 6).toArray();
      for (int s = 0; s < weights.length; s++) {
        RandomMps mps = new RandomMps(random);
        StringJoiner nodes = new StringJoiner(", ");
        Map<String, String> shared = new HashMap<>();
        String node = "ROOT";
        for (int t = 0; t < stages - 1; t++, node += "_" + random.nextInt(2)) {
          List<String> names = addShared(mps, node, "x" + t);
          for (String name : names) {
            shared.put(name, node + name);
          }
          nodes.add("'" + node + "': {'nonAnts': ['" + String.join("', '", names) + "']}");
        }
        addOwn(mps);
        double probability = (double) weights[s] / IntStream.of(weights).sum();
        add("scen" + s, mps, probability, shared);
        write(
            "scen" + s + "_nonants.json",
            "{'scenarioData': {'scenProb': "
                + probability
                + "}, 'treeData': {'nodes': {"
                + nodes
                + "}}}");
      }
    }

    void writeXpansion() throws IOException {
      RandomMps master = new RandomMps(random);
      List<String> candidates = addShared(master, "ROOT", "x");
      addOwn(master);
      Map<String, String> all = new HashMap<>();
      StringBuilder structure = new StringBuilder();
      for (String name : candidates) {
        all.put(name, name);
        structure.append("master " + name + " 0\n");
      }
      add("master", master, 1, all);
      StringBuilder weights = new StringBuilder("WEIGHT_SUM 4\n");
      for (int s = random.nextInt(4); s >= 0; s--) {
        RandomMps mps = new RandomMps(random);
        Map<String, String> linked = new HashMap<>();
        for (String name : addShared(mps, "ROOT", "x")) {
          if (linked.isEmpty() || random.nextInt(4) > 0) {
            linked.put(name, name);
            structure.append("week" + s + ".mps " + name + " 0\n");
          }
        }
        addOwn(mps);
        int weight = 1 + random.nextInt(9);
        add("week" + s, mps, weight / 4.0, linked);
        weights.append("week" + s + " " + weight + "\n");
      }
      write("structure.txt", structure.toString());
      write("weights.txt", weights.toString());
      write("options.json", "{'SLAVE_WEIGHT': 'weights.txt'}");
    }

    /** The scenarios through a node agree on most of its columns and rows. */
    private List<String> addShared(RandomMps mps, String node, String prefix) {
      Random common = new Random(nodeSeeds.computeIfAbsent(node, unused -> random.nextLong()));
      List<String> names = new ArrayList<>();
      for (int k = common.nextInt(3); k >= 0; k--) {
        names.add(prefix + "(" + k + ")");
        mps.addColumn(prefix + "(" + k + ")", mostly(common));
      }
      for (int k = common.nextInt(3); k > 0; k--) {
        mps.addRow(prefix + "row" + k, mostly(common));
      }
      return names;
    }

    private Random mostly(Random common) {
      Random agreed = new Random(common.nextLong());
      return random.nextInt(5) == 0 ? random : agreed;
    }

    private void addOwn(RandomMps mps) {
      String prefix = List.of("y", "y", "y1", "z").get(random.nextInt(4));
      for (int k = random.nextInt(5); k > 0; k--) {
        mps.addColumn(prefix + k, random);
      }
      for (int k = random.nextInt(4); k > 0; k--) {
        mps.addRow(prefix + "row" + k, random);
      }
    }

    private void add(String name, RandomMps mps, double weight, Map<String, String> shared)
        throws IOException {
      Files.writeString(folder.resolve(name + ".mps"), mps.text(sign < 0));
      Map<String, Integer> columns = mps.addTo(reference, sign * weight);
      shared.forEach(
          (column, variable) -> {
            Integer first = firstCopies.putIfAbsent(variable, columns.get(column));
            if (first != null) {
              reference.addEntry(first, 1).addEntry(columns.get(column), -1).endRow(0, 0);
            }
          });
    }

    private void write(String name, String text) throws IOException {
      Files.writeString(folder.resolve(name), text.replace('\'', '"'));
    }
  }
}
