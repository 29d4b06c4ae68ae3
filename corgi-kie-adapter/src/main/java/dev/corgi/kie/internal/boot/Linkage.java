package dev.corgi.kie.internal.boot;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Checks that a vendor's build of Drools has all that a line uses. The JVM would find out only at
 * each first use, in the middle of a firing, when it is too late to stay on Phreak. This reads the
 * line's own class files, so there is no list to keep up to date.
 */
final class Linkage {
  private static final ClassLoader LOADER = Linkage.class.getClassLoader();

  /** By package, a class of each module that an application may do without. */
  private static final String[][] OPTIONAL = {
    {"org.drools.tms", "org.drools.tms.TruthMaintenanceSystemImpl"},
    {"org.drools.model", "org.drools.modelcompiler.KieBaseBuilder"}
  };

  private final Map<String, Optional<ClassFile>> files = new HashMap<>();
  private final String line;

  private Linkage(String line) {
    this.line = line;
  }

  /** Names something that is missing for the classes that an adapter leads to, or returns null. */
  static @Nullable String missing(String adapter) {
    return new Linkage(adapter.substring(0, adapter.lastIndexOf('.') + 1)).search(adapter);
  }

  private @Nullable String search(String adapter) {
    Deque<String> due = new ArrayDeque<>(Collections.singleton(adapter));
    Set<String> seen = new HashSet<>(due);
    List<String> needed = new ArrayList<>();
    while (!due.isEmpty()) {
      String name = due.poll();
      ClassFile file = read(name).orElse(null);
      if (file == null) {
        return name;
      } else if (file.classes.stream().noneMatch(this::isLeftOut)) {
        String missing = missingFor(file);
        if (missing != null) {
          return missing;
        }
        needed.add(name);
        file.classes.stream().filter(c -> c.startsWith(line) && seen.add(c)).forEach(due::add);
      }
    }
    return needed.stream()
        .map(Linkage::failureOf)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  private @Nullable String missingFor(ClassFile file) {
    for (String used : file.classes) {
      // A member of one of the line's own classes may be one that it inherits.
      if (used.startsWith("org.drools.") || used.startsWith("org.kie.") || used.startsWith(line)) {
        if (!read(used).isPresent()) {
          return used;
        }
        for (String member : file.uses.getOrDefault(used, Collections.emptyList())) {
          if (!has(used, member)) {
            return used + "." + member.substring(0, member.indexOf(' '));
          }
        }
      }
    }
    return null;
  }

  private boolean has(String type, String member) {
    ClassFile file = read(type).orElse(null);
    return file != null
        && (file.members.contains(member)
            || (!member.startsWith("<init>")
                && file.supertypes.stream().anyMatch(parent -> has(parent, member))));
  }

  /**
   * Initializes a class, whose static fields look up the private fields of Drools that it needs.
   */
  private static @Nullable String failureOf(String name) {
    try {
      Class<?> type = Class.forName(name, true, LOADER);
      for (Method method : type.getMethods()) {
        if (Modifier.isAbstract(method.getModifiers())
            && !Modifier.isAbstract(type.getModifiers())) {
          return method.getDeclaringClass().getName() + "." + method.getName();
        }
      }
      return null;
    } catch (ClassNotFoundException | LinkageError e) {
      Throwable first = e;
      while (first.getCause() != null) {
        first = first.getCause();
      }
      return first.toString();
    }
  }

  private boolean isLeftOut(String used) {
    return Arrays.stream(OPTIONAL)
        .anyMatch(module -> used.startsWith(module[0]) && !read(module[1]).isPresent());
  }

  private Optional<ClassFile> read(String name) {
    return files.computeIfAbsent(name, Linkage::parse);
  }

  private static Optional<ClassFile> parse(String name) {
    try (InputStream in = LOADER.getResourceAsStream(name.replace('.', '/') + ".class")) {
      return in == null
          ? Optional.empty()
          : Optional.of(new ClassFile(new DataInputStream(new BufferedInputStream(in))));
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read the class " + name, e);
    }
  }
}
