package org.coppice.io.common;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.io.JsonEOFException;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.objects.Object2ObjectArrayMap;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.io.InputException;
import org.jspecify.annotations.Nullable;

/** A JSON value that knows its line, which Jackson's own trees do not. */
public final class Json {
  private static final int MAX_DEPTH = 64;
  private static final JsonFactory FACTORY =
      JsonFactory.builder().enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build();

  private record Members(Map<String, Json> byKey) {}

  private record Items(List<Json> list) {}

  private final Path file;
  private final int line;

  /** The key of this value, or of the array that it is in. */
  private final String key;

  private final Object content;

  private Json(Path file, int line, String key, Object content) {
    this.file = file;
    this.line = line;
    this.key = key;
    this.content = content;
  }

  public static Json parse(Path file, String text, Budget budget) {
    try (JsonParser parser = FACTORY.createParser(text)) {
      try {
        if (parser.nextToken() == null) {
          throw new InputException(file, "the file is empty");
        }
        Json root = new Reader(parser, file, budget).read("the file");
        if (parser.nextToken() != null) {
          throw new InputException(
              file, parser.currentTokenLocation().getLineNr(), "text follows the JSON object");
        }
        return root;
      } catch (JsonProcessingException e) {
        throw new InputException(file, parser.currentLocation().getLineNr(), describe(e));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Jackson's messages go on to advise the programmer, which is no help to the user. */
  private static String describe(JsonProcessingException failure) {
    String message = failure.getOriginalMessage();
    if (failure instanceof JsonEOFException || message.startsWith("Unexpected end-of-input")) {
      return "the JSON ends too early: the file is truncated";
    }
    if (message.matches("(?s)Unexpected character \\('[}\\]]'.*")) {
      return "this is not valid JSON: a value is missing, or the last one has a comma after it";
    }
    return "this is not valid JSON: "
        + message.replaceFirst(
            "(?s)(: enable `| \\(not recognized as| \\(for \\w+ starting|, from `).*", "");
  }

  /** Returns an object that stands at this value's place. */
  public Json with(Map<String, Json> members) {
    return new Json(file, line, key, new Members(members));
  }

  public Json withItems(List<Json> items) {
    return new Json(file, line, key, new Items(items));
  }

  public Json withText(String text) {
    return new Json(file, line, key, text);
  }

  public boolean isText() {
    return content instanceof String;
  }

  public boolean isNumber() {
    return content instanceof Double;
  }

  public boolean isArray() {
    return content instanceof Items;
  }

  public boolean isTrue() {
    if (content != JsonToken.VALUE_TRUE && content != JsonToken.VALUE_FALSE) {
      throw expected("true or false");
    }
    return content == JsonToken.VALUE_TRUE;
  }

  public boolean isObject() {
    return content instanceof Members;
  }

  public Map<String, Json> members() {
    if (content instanceof Members members) {
      return members.byKey;
    }
    throw expected("an object");
  }

  public List<Json> items() {
    if (content instanceof Items items) {
      return items.list;
    }
    throw expected("an array");
  }

  public String text() {
    if (content instanceof String text) {
      return text;
    }
    throw expected("a string");
  }

  /** Returns a number, which is infinite if it is written too large for a double. */
  public double number() {
    if (content instanceof Double number) {
      return number;
    }
    throw expected("a number");
  }

  public double finite() {
    if (!Double.isFinite(number())) {
      throw expected("a finite number");
    }
    return number();
  }

  public double probability() {
    if (finite() < 0) {
      throw error("the probability " + number() + " is negative");
    }
    return number();
  }

  public Json get(String name) {
    Json member = members().get(name);
    if (member == null) {
      throw error("\"" + name + "\" is missing from " + key);
    }
    return member;
  }

  /** Returns a member, unless it is absent or null. */
  public @Nullable Json find(String name) {
    Json member = members().get(name);
    return member == null || member.content == JsonToken.VALUE_NULL ? null : member;
  }

  /** Returns the items of an array that may be absent. */
  public List<Json> itemsOf(String name) {
    Json member = find(name);
    return member == null ? List.of() : member.items();
  }

  /** Returns the members of an object that may be absent. */
  public Map<String, Json> membersOf(String name) {
    Json member = find(name);
    return member == null ? Map.of() : member.members();
  }

  /** Refuses other keys, so that a misspelt optional one does not pass for absent. */
  public Json allowing(String... names) {
    members()
        .forEach(
            (name, member) -> {
              if (!List.of(names).contains(name)) {
                throw member.error(
                    "unknown key \""
                        + name
                        + "\" in "
                        + key
                        + "; the keys are "
                        + String.join(", ", names));
              }
            });
    return this;
  }

  public Place place() {
    return new Place(file, line);
  }

  public InputException error(String reason) {
    return place().error(reason);
  }

  private InputException expected(String what) {
    return error("expected " + what + " in " + key);
  }

  /** Builds the tree compactly, since it is most of the memory that reading a large model takes. */
  private static final class Reader {
    /** An object with no more members is searched instead of hashed. */
    private static final int FEW_MEMBERS = 8;

    private static final int RECENT_LEAVES = 1 << 14;

    private final JsonParser parser;
    private final Path file;
    private final Budget budget;

    /** By the hash of their content. Names and coefficients recur, and are stored once. */
    private final @Nullable Json[] leaves = new Json[RECENT_LEAVES];

    Reader(JsonParser parser, Path file, Budget budget) {
      this.parser = parser;
      this.file = file;
      this.budget = budget;
    }

    Json read(String key) throws IOException {
      Place place = new Place(file, parser.currentTokenLocation().getLineNr());
      JsonToken token = parser.currentToken();
      budget.spendValues(token.isStructStart() ? 4 : 2, place);
      if (parser.getParsingContext().getNestingDepth() > MAX_DEPTH) {
        throw place.error("the JSON is nested more than " + MAX_DEPTH + " levels deep");
      }
      return switch (token) {
        case START_OBJECT -> new Json(file, place.line(), key, readMembers());
        case START_ARRAY -> new Json(file, place.line(), key, readItems(key));
        case VALUE_STRING -> leaf(place.line(), key, parser.getText());
        case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT ->
            leaf(place.line(), key, parser.getDoubleValue());
        default -> leaf(place.line(), key, token);
      };
    }

    private Members readMembers() throws IOException {
      Map<String, Json> members = new Object2ObjectArrayMap<>(2);
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        String name = parser.currentName();
        parser.nextToken();
        members = members.size() == FEW_MEMBERS ? new LinkedHashMap<>(members) : members;
        members.put(name, read(name));
      }
      return new Members(members);
    }

    private Items readItems(String key) throws IOException {
      List<Json> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(read(key));
      }
      return new Items(List.copyOf(items));
    }

    private Json leaf(int line, String key, Object content) {
      int slot = HashCommon.mix(content.hashCode()) & (RECENT_LEAVES - 1);
      Json known = leaves[slot];
      if (known == null || !known.content.equals(content)) {
        known = new Json(file, line, key, content);
      } else if (known.line != line || !known.key.equals(key)) {
        known = new Json(file, line, key, known.content);
      }
      leaves[slot] = known;
      return known;
    }
  }
}
