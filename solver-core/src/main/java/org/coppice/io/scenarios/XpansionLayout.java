package org.coppice.io.scenarios;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.ImmutableIntArray;
import com.google.common.primitives.Ints;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.io.InputException;
import org.coppice.io.common.Budget;
import org.coppice.io.common.Place;
import org.coppice.io.common.ProbabilityRule;
import org.coppice.io.common.Warnings;
import org.coppice.io.scenarios.Study.Link;
import org.coppice.io.scenarios.Study.Scenario;
import org.coppice.io.smps.MpsFile;

/** The folder of Antares Xpansion: a master, subproblems, and a structure file that links them. */
final class XpansionLayout implements Layout {
  /** A line of the structure file. */
  private record Coupling(Place place, String variable, int index) {}

  private record Problem(Path file, Map<String, Coupling> couplings) {}

  private final XpansionOptions options;
  private final Problem master;
  private final Map<String, Problem> subproblems = new LinkedHashMap<>();

  XpansionLayout(XpansionOptions options) {
    this.options = options;
    for (Line line : Line.readAll(options.structure(), 3, "a problem, a variable and its index")) {
      String variable = line.fields().get(1);
      Integer index = Ints.tryParse(line.fields().get(2));
      if (index == null || index < 0) {
        throw line.place().error(line.fields().get(2) + " is not the index of a column");
      }
      Problem problem =
          subproblems.computeIfAbsent(
              line.problem(), name -> new Problem(locate(line), new LinkedHashMap<>()));
      if (problem.couplings.put(variable, new Coupling(line.place(), variable, index)) != null) {
        throw line.place().error(variable + " is listed twice for " + line.problem());
      }
    }
    Problem found = subproblems.remove(Line.problemName(options.master()));
    if (found == null) {
      throw new InputException(
          options.structure(),
          "no line is for " + options.master() + "; MASTER_NAME in the options names the master");
    }
    if (subproblems.isEmpty()) {
      throw new InputException(options.structure(), "no line is for a subproblem");
    }
    master = found;
  }

  private Path locate(Line line) {
    Path usual = Folders.resolve(options.root(), line.problem() + ".mps", line.place());
    Path literal = Folders.resolve(options.root(), line.fields().get(0), line.place());
    return Folders.existing(usual)
        .or(() -> Folders.existing(literal))
        .orElseThrow(() -> line.place().error("there is no file " + usual));
  }

  @Override
  public List<Path> inputs() {
    List<Path> files = new ArrayList<>(List.of(options.file(), options.structure(), master.file));
    subproblems.values().forEach(problem -> files.add(problem.file));
    if (options.weighting() instanceof XpansionOptions.Listed weights) {
      files.add(weights.file());
    }
    return files;
  }

  @Override
  public Study read(ProbabilityRule rule, Budget budget) {
    Warnings warnings = rule.warnings();
    XpansionWeights weights =
        XpansionWeights.of(options.weighting(), subproblems.keySet(), warnings);
    MpsFile.Reader reader = new MpsFile.Reader(budget, warnings);
    MpsFile first = reader.read(master.file);
    Map<String, Integer> positions = columns(master, first, warnings);
    List<Scenario> scenarios = new ArrayList<>();
    for (Map.Entry<String, Double> share : weights.shares().entrySet()) {
      Problem problem = requireNonNull(subproblems.get(share.getKey()));
      MpsFile mps = reader.read(problem.file);
      Map<String, Integer> columns = columns(problem, mps, warnings);
      int[] linked = new int[first.columns().size()];
      Arrays.fill(linked, Link.ABSENT);
      for (Coupling coupling : problem.couplings.values()) {
        Integer position = positions.get(coupling.variable);
        if (position == null) {
          throw coupling.place.error(coupling.variable + " is not listed for " + options.master());
        }
        linked[position] = requireNonNull(columns.get(coupling.variable));
      }
      warnOfUnlinked(mps, problem, linked, warnings);
      Link link = new Link(options.master(), ImmutableIntArray.copyOf(linked));
      scenarios.add(new Scenario(share.getKey(), share.getValue(), mps, List.of(link)));
    }
    return new Study(List.of("master", "subproblems"), first, scenarios, weights.total());
  }

  /** A line that is lost from the structure lets a subproblem invest for nothing. */
  private void warnOfUnlinked(MpsFile mps, Problem problem, int[] linked, Warnings warnings) {
    for (int k = 0; k < mps.columns().size(); k++) {
      MpsFile.Column column = mps.columns().get(k);
      if (master.couplings.containsKey(column.name())
          && !problem.couplings.containsKey(column.name())
          && !Ints.contains(linked, k)) {
        warnings.add(
            "unlinked",
            new Place(mps.file(), column.line()),
            "the structure does not link "
                + column.name()
                + " to the master's, so it is free of it");
      }
    }
  }

  /** Returns the column of each of a problem's linked variables. */
  private static Map<String, Integer> columns(Problem problem, MpsFile mps, Warnings warnings) {
    Map<String, Integer> byName = mps.columnsByName();
    Map<String, Integer> columns = new HashMap<>();
    BitSet taken = new BitSet();
    for (Coupling coupling : problem.couplings.values()) {
      Integer named = byName.get(coupling.variable);
      int column = named != null ? named : byIndex(coupling, mps, warnings);
      if (column != coupling.index) {
        warnings.add(
            "other index",
            coupling.place,
            coupling.variable
                + " is column "
                + column
                + " of "
                + mps.file().getFileName()
                + ", not "
                + coupling.index
                + "; the name decides, where Xpansion's Benders goes by the index");
      }
      if (taken.get(column)) {
        throw coupling.place.error(
            "the column " + mps.columns().get(column).name() + " is linked twice");
      }
      taken.set(column);
      columns.put(coupling.variable, column);
    }
    return columns;
  }

  private static int byIndex(Coupling coupling, MpsFile mps, Warnings warnings) {
    String fact = mps.file().getFileName() + " has no column " + coupling.variable;
    if (coupling.index >= mps.columns().size()) {
      throw coupling.place.error(fact + ", and none with the index " + coupling.index);
    }
    warnings.add(
        "other name",
        coupling.place,
        fact + ", so the index decides: it is " + mps.columns().get(coupling.index).name());
    return coupling.index;
  }
}
