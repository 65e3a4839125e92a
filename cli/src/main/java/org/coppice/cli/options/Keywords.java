package org.coppice.cli.options;

import com.google.common.base.Ascii;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.cli.report.Text;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** The constants of an enum as an option's values: parsed, listed in help, and completed. */
public abstract class Keywords<E extends Enum<E>> implements ITypeConverter<E>, Iterable<String> {
  private final Map<String, E> constants = new LinkedHashMap<>();

  protected Keywords(List<E> choices) {
    for (E choice : choices) {
      constants.put(Text.keyword(choice), choice);
    }
  }

  @Override
  public final E convert(String text) {
    E constant = constants.get(Ascii.toLowerCase(text).replace('_', '-'));
    if (constant == null) {
      throw new TypeConversionException("'" + text + "' is not one of " + String.join(", ", this));
    }
    return constant;
  }

  @Override
  public final Iterator<String> iterator() {
    return constants.keySet().iterator();
  }
}
