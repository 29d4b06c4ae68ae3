package dev.corgi.compare.input;

import dev.corgi.compare.fork.BadInput;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.drools.base.base.ClassObjectType;
import org.drools.core.impl.InternalRuleBase;
import org.kie.api.KieBase;

/** The only classes that a file of facts can name: those that the rules declare or match. */
final class FactTypes {
  private final Set<Class<?>> types = new LinkedHashSet<>();
  private final Map<String, Class<?>> found = new HashMap<>();

  FactTypes(KieBase base) {
    base.getKiePackages()
        .forEach(pack -> pack.getFactTypes().forEach(type -> types.add(type.getFactClass())));
    ((InternalRuleBase) base)
        .getRete()
        .getObjectTypeNodes()
        .forEach(
            node -> {
              if (node.getObjectType() instanceof ClassObjectType matched) {
                types.add(matched.getClassType());
              }
            });
    types.removeIf(type -> type == null || !isUsers(type));
  }

  /** Tells whether a class is neither the JDK's nor Drools', whose setters could do anything. */
  static boolean isUsers(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader != null
        && loader != ClassLoader.getPlatformClassLoader()
        && !type.getName().startsWith("org.drools.base.")
        && !type.getName().startsWith("org.drools.core.");
  }

  Class<?> named(String name) {
    return found.computeIfAbsent(name, this::find);
  }

  private Class<?> find(String name) {
    List<Class<?>> matches =
        types.stream()
            .filter(
                type ->
                    name.equals(type.getName())
                        || name.equals(type.getCanonicalName())
                        || name.equals(type.getSimpleName()))
            .toList();
    if (matches.isEmpty()) {
      matches =
          types.stream()
              .filter(type -> Names.plain(name).equals(Names.plain(type.getSimpleName())))
              .toList();
    }
    if (matches.size() > 1) {
      throw new BadInput(
          "type \""
              + name
              + "\" is ambiguous. "
              + Names.suggest("", matches.stream().map(Class::getName).toList()));
    } else if (matches.isEmpty()) {
      throw new BadInput(
          "the rules neither declare nor match a type \""
              + name
              + "\". "
              + Names.suggest(name, simpleNames()));
    }
    return matches.get(0);
  }

  List<String> simpleNames() {
    return types.stream().map(Class::getSimpleName).toList();
  }
}
