package org.coppice.cli.command;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Map;
import org.coppice.cli.report.Text;
import org.coppice.io.files.Numbers;
import org.jspecify.annotations.Nullable;

/** Prints the answer to {@code --json}. It streams, because databind takes long to load. */
public final class Json {
  private Json() {}

  /**
   * Prints one object. Values are maps, lists, strings, booleans, numbers, enums or null. A number
   * that is not finite becomes null.
   */
  public static void print(Map<String, ? extends @Nullable Object> object, PrintWriter out)
      throws IOException {
    try (JsonGenerator json = new JsonFactory().createGenerator(out)) {
      json.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET).useDefaultPrettyPrinter();
      write(object, json);
    }
    out.println();
  }

  private static void write(@Nullable Object value, JsonGenerator json) throws IOException {
    if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        json.writeFieldName(String.valueOf(entry.getKey()));
        write(entry.getValue(), json);
      }
      json.writeEndObject();
    } else if (value instanceof Iterable<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        write(item, json);
      }
      json.writeEndArray();
    } else if (value instanceof Double number) {
      json.writeRawValue(Double.isFinite(number) ? Numbers.format(number) : "null");
    } else if (value instanceof BigInteger whole && whole.bitLength() > Double.MAX_EXPONENT) {
      // Parsers refuse integers of thousands of digits.
      json.writeNumber(new BigDecimal(whole, MathContext.DECIMAL64));
    } else {
      json.writeObject(value instanceof Enum<?> constant ? Text.name(constant) : value);
    }
  }
}
