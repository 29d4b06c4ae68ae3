package dev.corgi.compare.input;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.type.TypeFactory;
import dev.corgi.compare.fork.BadInput;
import java.lang.reflect.Array;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Makes objects of written facts. Values are converted exactly or refused. */
final class Binder {
  private static final String TYPE = "@type";
  private static final int MOST_SKIPPED = 20;
  private static final TypeFactory TYPES = TypeFactory.defaultInstance();

  private final FactTypes types;
  private final Scalars scalars;
  private final @Nullable Set<String> skipped;
  private boolean learning;

  /**
   * Creates a binder.
   *
   * @param skipped collects the fields that a type lacks; null to refuse them
   */
  Binder(FactTypes types, Spellings spellings, @Nullable Set<String> skipped) {
    this.types = types;
    this.skipped = skipped;
    scalars = new Scalars(spellings);
  }

  /** Shows every value of a fact to the file's spellings, and creates nothing. */
  void learn(JsonNode fields, @Nullable Class<?> type) {
    learning = true;
    fact(fields, type);
    learning = false;
  }

  Object fact(JsonNode fields, @Nullable Class<?> usualType) {
    if (usualType == null && !fields.has(TYPE)) {
      throw new BadInput("the fact has no \"@type\". " + Names.suggest("", types.simpleNames()));
    }
    Class<?> type =
        fields.has(TYPE) ? types.named(fields.get(TYPE).asText()) : requireNonNull(usualType);
    Shape shape = Shape.of(type);
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> field : fields.properties()) {
      Shape.Property property = field.getKey().equals(TYPE) ? null : property(type, field.getKey());
      if (property != null) {
        if (values.containsKey(property.name())) {
          throw new BadInput("the field \"" + property.name() + "\" comes twice. Remove one.");
        }
        try {
          values.put(property.name(), value(field.getValue(), property.type()));
        } catch (BadInput e) {
          throw new BadInput(type.getSimpleName() + "." + property.name() + ": " + e.getMessage());
        }
      }
    }
    return learning ? type : shape.create(values);
  }

  /** Returns a property of a type, or null for an unknown one that is to be skipped. */
  Shape.@Nullable Property property(Class<?> type, String name) {
    Shape.Property property = Shape.of(type).find(name);
    if (property == null && skipped == null) {
      throw new BadInput(
          Shape.of(type).unknown(name) + " --skip-unknown-fields leaves such fields out.");
    } else if (property == null && skipped != null && skipped.size() < MOST_SKIPPED) {
      skipped.add(type.getSimpleName() + "." + name);
    }
    return property;
  }

  @Nullable Object value(JsonNode node, Type type) {
    return convert(node, TYPES.constructType(type));
  }

  private @Nullable Object convert(JsonNode node, JavaType type) {
    Class<?> raw = type.getRawClass();
    if (node.isNull() && raw.isPrimitive()) {
      throw new BadInput("a value of type " + raw + " cannot be empty. Fill it in.");
    } else if (node.isNull()) {
      return null;
    } else if (node.isValueNode()) {
      return scalars.convert(node, raw);
    }
    JavaType content =
        type.getContentType() == null ? TypeFactory.unknownType() : type.getContentType();
    Object value = node.isArray() ? many(node, raw, content) : one(node, type, content);
    if (value == null || !(learning || raw.isInstance(value))) {
      throw new BadInput(
          StringUtils.abbreviate(node.toString(), 60)
              + " does not fit the type "
              + raw.getSimpleName()
              + ". Correct the value.");
    }
    return value;
  }

  private @Nullable Object many(JsonNode node, Class<?> raw, JavaType content) {
    List<@Nullable Object> items = new ArrayList<>();
    node.forEach(item -> items.add(convert(item, content)));
    if (raw.isArray() && !learning) {
      Object array = Array.newInstance(raw.getComponentType(), items.size());
      IntStream.range(0, items.size()).forEach(i -> Array.set(array, i, items.get(i)));
      return array;
    }
    return Set.class.isAssignableFrom(raw) ? new LinkedHashSet<>(items) : items;
  }

  private @Nullable Object one(JsonNode node, JavaType type, JavaType content) {
    if (node.has(TYPE) || FactTypes.isUsers(type.getRawClass())) {
      return fact(node, type.getRawClass());
    } else if (!type.getRawClass().isAssignableFrom(LinkedHashMap.class)) {
      return null;
    }
    JavaType key = type.getKeyType() == null ? TypeFactory.unknownType() : type.getKeyType();
    Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
    node.properties()
        .forEach(
            field ->
                map.put(
                    convert(
                        com.fasterxml.jackson.databind.node.TextNode.valueOf(field.getKey()), key),
                    convert(field.getValue(), content)));
    return map;
  }
}
