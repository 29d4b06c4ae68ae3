package dev.corgi.kie.internal.recording;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes a JSON object in ASCII, since this jar may bring no library with it. */
final class Json {
  private static final int LONGEST_TEXT = 1000;

  private final Map<String, String> members = new LinkedHashMap<>();

  /** Adds a number, a boolean, a text, an object, or a collection or map of those. */
  Json put(String name, @Nullable Object value) {
    members.put(name, of(value));
    return this;
  }

  @Override
  public String toString() {
    return members.entrySet().stream()
        .map(member -> quote(member.getKey()) + ":" + member.getValue())
        .collect(Collectors.joining(",", "{", "}"));
  }

  private static String of(@Nullable Object value) {
    if (value instanceof String text) {
      return quote(text);
    } else if (value instanceof Collection<?> items) {
      return items.stream().map(Json::of).collect(Collectors.joining(",", "[", "]"));
    } else if (value instanceof Map<?, ?> map) {
      Json object = new Json();
      map.forEach((name, member) -> object.put(name.toString(), member));
      return object.toString();
    }
    return String.valueOf(value);
  }

  private static String quote(String text) {
    StringBuilder out = new StringBuilder("\"");
    for (int i = 0; i < Math.min(text.length(), LONGEST_TEXT); i++) {
      char c = text.charAt(i);
      if (c < ' ' || c > '~' || c == '"' || c == '\\') {
        out.append("\\u").append(Integer.toHexString(0x10000 | c), 1, 5);
      } else {
        out.append(c);
      }
    }
    return out.append('"').toString();
  }
}
