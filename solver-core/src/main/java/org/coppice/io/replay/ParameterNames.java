package org.coppice.io.replay;

import java.util.regex.Pattern;
import org.coppice.model.Parameter;

/** The names of parameters in files of paths, such as {@code rhs:DEMAND}. */
public final class ParameterNames {
  private static final Pattern FORM =
      Pattern.compile("(?s)(rhs|range|cost|lower|upper|coefficient):.*|constant");

  private ParameterNames() {}

  /** Returns a parameter's name. */
  public static String of(Parameter parameter) {
    return switch (parameter.kind()) {
      case RHS -> "rhs:" + parameter.constraint();
      case RANGE -> "range:" + parameter.constraint();
      case COST -> "cost:" + parameter.variable();
      case LOWER_BOUND -> "lower:" + parameter.variable();
      case UPPER_BOUND -> "upper:" + parameter.variable();
      case COEFFICIENT -> "coefficient:" + parameter.constraint() + ":" + parameter.variable();
      case CONSTANT -> "constant";
    };
  }

  /** Returns whether a name has the form of a parameter's. */
  public static boolean isOne(String name) {
    return FORM.matcher(name).matches();
  }
}
