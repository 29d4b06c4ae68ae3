package dev.corgi.compare.trial;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAmount;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.Collection;
import java.util.Date;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.jspecify.annotations.Nullable;

/** Describes objects by their values, so that descriptions from two JVMs can be compared. */
final class FactText {
  /** The levels that are written out. */
  private static final int DEPTH = 4;

  /** The further levels that a checksum stands for, in the state that a run leaves. */
  private static final int HIDDEN_DEPTH = 60;

  /** What {@code Object.toString} writes, which differs between JVMs. */
  private static final Pattern IDENTITY = Pattern.compile("[\\w$]@\\p{XDigit}{1,8}(?![\\w.])");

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

  /** The checksums by level. Null while objects may still change. */
  private @Nullable Map<Integer, Map<Object, String>> hidden;

  private boolean ordered;

  /** Creates a describer that calls some objects by name, and writes * for some fields' values. */
  FactText(Map<Object, String> names, Collection<String> ignored) {
    this.names = names;
    this.ignored = Set.copyOf(ignored);
  }

  /**
   * Takes note that no object will change any more, which makes it affordable to look deep.
   *
   * @param inOrder whether the order within a list counts
   */
  void freeze(boolean inOrder) {
    hidden = new HashMap<>();
    ordered = inOrder;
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
   */
  List<String> parts(@Nullable Object object, String slot) {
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
      addElements("element", object, slot, parts);
      return parts;
    }
    for (Slot each : SLOTS.get(object.getClass())) {
      Object value = read(each.field, object);
      if (!addElements(each.field.getName(), value, each.name, parts)) {
        parts.add(each.field.getName() + "=" + nameOrValue(value, each.name, DEPTH - 1));
      }
    }
    return parts;
  }

  private boolean addElements(
      String path, @Nullable Object value, String slot, List<String> parts) {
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
      return depth > 0 ? composite(object, slot, depth - 1) : checksum(object, slot, depth);
    } else if (ignored.contains(slot)) {
      return "*";
    }
    checksums.merge(slot, FiringLogs.hash(plain), Long::sum);
    return plain;
  }

  /** Each object is visited once a level, however many paths and cycles lead to it. */
  private String checksum(Object object, String slot, int depth) {
    if (hidden == null || depth == -HIDDEN_DEPTH) {
      return "...";
    }
    return hidden
        .computeIfAbsent(depth, level -> new IdentityHashMap<>())
        .computeIfAbsent(
            object,
            same -> "..." + Long.toHexString(FiringLogs.hash(composite(object, slot, depth - 1))));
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
    } else if (object instanceof Calendar calendar) {
      return "Calendar(" + calendar.toInstant() + ")";
    }
    return isPlatformValue(object) ? plain(object.toString()) : null;
  }

  /** The fields of a URI, a Locale or a BitSet are closed to reflection, but its text has them. */
  private static boolean isPlatformValue(Object object) {
    Module module = object.getClass().getModule();
    return module.isNamed()
        && !object.getClass().isArray()
        && !(object instanceof Collection<?>
            || object instanceof Map<?, ?>
            || object instanceof Map.Entry<?, ?>
            || object instanceof Optional<?>
            || object instanceof AtomicReference<?>)
        && module.getName().startsWith("java.")
        && !IDENTITY.matcher(object.toString()).find();
  }

  private String composite(Object object, String slot, int depth) {
    if (object instanceof Collection<?> items) {
      Stream<String> texts = items.stream().map(item -> nameOrValue(item, slot, depth));
      return (ordered && items instanceof List<?> ? texts : texts.sorted()).toList().toString();
    } else if (object instanceof Map.Entry<?, ?> entry) {
      return nameOrValue(entry.getKey(), slot, depth)
          + "="
          + nameOrValue(entry.getValue(), slot, depth);
    } else if (object instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> composite(entry, slot, depth))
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
