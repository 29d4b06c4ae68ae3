package dev.corgi.compare.trial;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.time.temporal.TemporalAccessor;
import java.util.Collection;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.jspecify.annotations.Nullable;

/** Describes objects by their values, so that descriptions from two JVMs can be compared. */
final class FactText {
  private static final int DEPTH = 4;

  private final Map<Object, String> names;

  /** Creates a describer that calls some objects by name. */
  FactText(Map<Object, String> names) {
    this.names = names;
  }

  String nameOrValue(@Nullable Object object) {
    return nameOrValue(object, DEPTH);
  }

  String value(Object object) {
    return value(object, DEPTH);
  }

  private String nameOrValue(@Nullable Object object, int depth) {
    return object == null
        ? "null"
        : names.containsKey(object) ? requireNonNull(names.get(object)) : value(object, depth);
  }

  private String value(Object object, int depth) {
    Class<?> type = object.getClass();
    if (object instanceof CharSequence || object instanceof Character) {
      return "\""
          + object
              .toString()
              .replace("\\", "\\\\")
              .replace("\"", "\\\"")
              .replace("\n", "\\n")
              .replace("\r", "\\r")
              .replace("\t", "\\t")
          + "\"";
    } else if (object instanceof Date date) {
      return "Date(" + java.time.Instant.ofEpochMilli(millis(date)) + ")";
    } else if (object instanceof Number
        || object instanceof Boolean
        || object instanceof Enum<?>
        || object instanceof TemporalAccessor
        || object instanceof UUID) {
      return object.toString();
    } else if (depth == 0) {
      return "...";
    } else if (object instanceof Collection<?> items) {
      // What collect gathers has no promised order.
      return items.stream().map(item -> nameOrValue(item, depth - 1)).sorted().toList().toString();
    } else if (object instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(
              entry ->
                  nameOrValue(entry.getKey(), depth - 1)
                      + "="
                      + nameOrValue(entry.getValue(), depth - 1))
          .sorted()
          .collect(Collectors.joining(", ", "{", "}"));
    } else if (type.isArray()) {
      return IntStream.range(0, Array.getLength(object))
          .mapToObj(i -> nameOrValue(Array.get(object, i), depth - 1))
          .toList()
          .toString();
    }
    StringJoiner fields = new StringJoiner(", ", type.getSimpleName() + "(", ")");
    for (Field field :
        type.getName().startsWith("org.drools.") || type.isHidden()
            ? List.<Field>of()
            : FieldUtils.getAllFieldsList(type)) {
      if (!Modifier.isStatic(field.getModifiers())
          && !Modifier.isTransient(field.getModifiers())
          && !field.isSynthetic()
          && field.trySetAccessible()) {
        fields.add(field.getName() + "=" + nameOrValue(read(field, object), depth - 1));
      }
    }
    return fields.toString();
  }

  @SuppressWarnings("JavaUtilDate") // java.sql.Date has no toInstant.
  private static long millis(Date date) {
    return date.getTime();
  }

  private static @Nullable Object read(Field field, Object owner) {
    try {
      return field.get(owner);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }
}
