package dev.corgi.compare.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.type.TypeFactory;
import dev.corgi.compare.fork.BadInput;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.drools.core.impl.InternalRuleBase;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;

/** The values of {@code --global}, of which each KieSession gets new ones. */
final class Globals {
  private record Global(String name, Type type, JsonNode value) {}

  private final List<Global> globals;
  private final Binder binder;

  Globals(List<String> arguments, KieBase base, FactTypes types, boolean skipUnknown) {
    Map<String, Type> declared = ((InternalRuleBase) base).getGlobals();
    Spellings spellings = new Spellings(true);
    spellings.settle();
    binder = new Binder(types, spellings, skipUnknown ? new HashSet<>() : null);
    globals = arguments.stream().map(argument -> parse(argument, declared)).toList();
  }

  private static Global parse(String argument, Map<String, Type> declared) {
    String[] parts = argument.split("=", 2);
    String name = parts[0];
    Type type = declared.get(name);
    if (type == null) {
      throw new BadInput(
          "--global: the rules declare no global \""
              + name
              + "\". "
              + Names.suggest(name, declared.keySet()));
    }
    Class<?> raw = TypeFactory.rawClass(type);
    JsonNodeFactory nodes = JsonNodeFactory.instance;
    if (parts.length == 2) {
      boolean json = raw != String.class && parts[1].matches("(?s)\\s*[\\[{].*");
      return new Global(
          name,
          type,
          json ? JsonFacts.value("--global " + name, parts[1]) : nodes.textNode(parts[1]));
    } else if (Collection.class.isAssignableFrom(raw)) {
      return new Global(name, type, nodes.arrayNode());
    } else if (Map.class.isAssignableFrom(raw) || FactTypes.isUsers(raw)) {
      return new Global(name, type, nodes.objectNode());
    }
    throw new BadInput(
        "--global %s: a %s needs a value. Write --global %s=VALUE, or set it in a --scenario."
            .formatted(name, raw.getSimpleName(), name));
  }

  Map<String, @Nullable Object> newValues() {
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    globals.forEach(
        global ->
            FactFile.at(
                "--global " + global.name,
                () -> {
                  values.put(global.name, binder.value(global.value, global.type));
                  return values;
                }));
    return values;
  }
}
