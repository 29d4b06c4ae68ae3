package dev.corgi.compare.trial;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAmount;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.jspecify.annotations.Nullable;

/** Describes objects by their values, so that descriptions from two JVMs can be compared. */
final class FactText {
  private static final int DEPTH = 4;

  private static final ClassValue<List<Slot>> SLOTS =
      new ClassValue<>() {
        @Override
        protected List<Slot> computeValue(Class<?> type) {
          return type.getName().startsWith("org.drools.") || type.isHidden()
              ? List.of()
              : FieldUtils.getAllFieldsList(type).stream()
                  .filter(
                      field -> (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0)
                  .filter(field -> !field.isSynthetic() && field.trySetAccessible())
                  .map(field -> new Slot(type.getSimpleName() + "." + field.getName(), field))
                  .toList();
        }
      };

  /** A field, and its name as {@code Type.field}. */
  private record Slot(String name, Field field) {}

  /** For each field, a checksum of all the plain values that it was seen to hold, in any order. */
  final Map<String, Long> checksums = new HashMap<>();

  private final Map<Object, String> names;
  private final Set<String> ignored;

  /** Creates a describer that calls some objects by name, and writes * for some fields' values. */
  FactText(Map<Object, String> names, Collection<String> ignored) {
    this.names = names;
    this.ignored = Set.copyOf(ignored);
  }

  String nameOrValue(@Nullable Object object) {
    return nameOrValue(object, object == null ? "null" : object.getClass().getSimpleName(), DEPTH);
  }

  String value(Object object) {
    return value(object, object.getClass().getSimpleName(), DEPTH);
  }

  /**
   * Returns the parts of a fact or a global, each as {@code path=value}.
   *
   * @param slot the name under which a value that is no field can be ignored
   * @param ordered whether the elements of a list are parts, or the list is one value in any order
   */
  List<String> parts(@Nullable Object object, String slot, boolean ordered) {
    List<String> parts = new ArrayList<>();
    if (object == null
        || plain(object) != null
        || object instanceof Collection<?>
        || object instanceof Map<?, ?>
        || SLOTS.get(object.getClass()).isEmpty()) {
      parts.add(
          "value="
              + (object == null
                  ? "null"
                  : object instanceof List<?> && ordered ? "a list" : value(object, slot, DEPTH)));
      addElements("element", object, slot, ordered, parts);
      return parts;
    }
    for (Slot each : SLOTS.get(object.getClass())) {
      Object value = read(each.field, object);
      if (!addElements(each.field.getName(), value, each.name, ordered, parts)) {
        parts.add(each.field.getName() + "=" + nameOrValue(value, each.name, DEPTH - 1));
      }
    }
    return parts;
  }

  private boolean addElements(
      String path, @Nullable Object value, String slot, boolean ordered, List<String> parts) {
    if (!ordered || !(value instanceof List<?> list)) {
      return false;
    }
    int index = 0;
    for (Object element : list) {
      parts.add(path + "[" + index++ + "]=" + nameOrValue(element, slot, DEPTH - 1));
    }
    return true;
  }

  private String nameOrValue(@Nullable Object object, String slot, int depth) {
    String name = object == null ? "null" : names.get(object);
    return name != null ? name : value(requireNonNull(object), slot, depth);
  }

  private String value(Object object, String slot, int depth) {
    String plain = plain(object);
    if (plain == null) {
      return depth == 0 ? "..." : composite(object, slot, depth - 1);
    } else if (ignored.contains(slot)) {
      return "*";
    }
    checksums.merge(slot, FiringLogs.hash(plain), Long::sum);
    return plain;
  }

  /** Returns the text of a value without parts, or else null. */
  private static @Nullable String plain(Object object) {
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
        || object instanceof TemporalAmount
        || object instanceof AtomicBoolean
        || object instanceof UUID) {
      return object.toString();
    }
    return null;
  }

  private String composite(Object object, String slot, int depth) {
    if (object instanceof Collection<?> items) {
      // What collect gathers has no promised order.
      return items.stream()
          .map(item -> nameOrValue(item, slot, depth))
          .sorted()
          .toList()
          .toString();
    } else if (object instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(
              entry ->
                  nameOrValue(entry.getKey(), slot, depth)
                      + "="
                      + nameOrValue(entry.getValue(), slot, depth))
          .sorted()
          .collect(Collectors.joining(", ", "{", "}"));
    } else if (object instanceof Optional<?> optional) {
      return nameOrValue(optional.orElse(null), slot, depth);
    } else if (object instanceof AtomicReference<?> reference) {
      return nameOrValue(reference.get(), slot, depth);
    } else if (object.getClass().isArray()) {
      return IntStream.range(0, Array.getLength(object))
          .mapToObj(i -> nameOrValue(Array.get(object, i), slot, depth))
          .toList()
          .toString();
    }
    StringJoiner fields = new StringJoiner(", ", object.getClass().getSimpleName() + "(", ")");
    for (Slot each : SLOTS.get(object.getClass())) {
      fields.add(
          each.field.getName() + "=" + nameOrValue(read(each.field, object), each.name, depth));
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
