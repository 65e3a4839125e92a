package org.coppice.cli.simulate;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/** The variables that a simulation keeps, and which of them are one quantity over time. */
final class Recording {
  private static final Pattern DIGITS = Pattern.compile("[0-9]{1,9}");

  private Recording() {}

  /** Returns the variables that match a pattern, in which * stands for any text. */
  static List<Variable> select(StochasticProgram program, List<String> patterns) {
    List<Variable> all = program.stages().stream().flatMap(s -> s.variables().stream()).toList();
    Set<Variable> chosen = new HashSet<>();
    for (String pattern : patterns) {
      Pattern matcher =
          Pattern.compile(
              Splitter.on('*')
                  .splitToStream(pattern)
                  .map(Pattern::quote)
                  .collect(Collectors.joining(".*")));
      List<Variable> matches =
          all.stream().filter(v -> matcher.matcher(v.name()).matches()).toList();
      checkArgument(!matches.isEmpty(), "no variable is named %s", pattern);
      chosen.addAll(matches);
    }
    return all.stream().filter(chosen::contains).toList();
  }

  /** Groups variables whose names are equal, or differ only in the number of their stage. */
  static Map<String, List<Variable>> series(List<Variable> variables) {
    Map<String, Long> uses =
        variables.stream().collect(Collectors.groupingBy(Variable::name, Collectors.counting()));
    Map<String, List<Variable>> series = new LinkedHashMap<>();
    for (Variable variable : variables) {
      String name = uses.getOrDefault(variable.name(), 0L) > 1 ? variable.name() : stem(variable);
      List<Variable> members = series.computeIfAbsent(name, key -> new ArrayList<>());
      if (members.isEmpty() || members.get(members.size() - 1).stage() < variable.stage()) {
        members.add(variable);
      }
    }
    return series;
  }

  private static String stem(Variable variable) {
    String name = variable.name();
    return DIGITS
        .matcher(name)
        .results()
        .filter(digits -> Integer.parseInt(digits.group()) == variable.stage() + 1)
        .reduce((first, last) -> last)
        .map(digits -> name.substring(0, digits.start()) + "*" + name.substring(digits.end()))
        .orElse(name);
  }
}
