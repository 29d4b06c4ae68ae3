package dev.corgi.core;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** The facts of a working memory in the order of their last changes, also by type. */
final class Facts {
  private final Set<WorkingMemory.Fact> all = new LinkedHashSet<>();

  /** Has the types that have been asked for. */
  private final Map<Class<?>, Set<WorkingMemory.Fact>> byType = new HashMap<>();

  Collection<WorkingMemory.Fact> all() {
    return all;
  }

  Collection<WorkingMemory.Fact> of(Class<?> type) {
    return byType.computeIfAbsent(
        type,
        same -> {
          Set<WorkingMemory.Fact> instances = new LinkedHashSet<>();
          all.stream().filter(fact -> type.isInstance(fact.object)).forEach(instances::add);
          return instances;
        });
  }

  void changed(WorkingMemory.Fact fact) {
    moveToEnd(fact, all);
    byType.forEach(
        (type, instances) -> {
          if (type.isInstance(fact.object)) {
            moveToEnd(fact, instances);
          }
        });
  }

  private static void moveToEnd(WorkingMemory.Fact fact, Set<WorkingMemory.Fact> facts) {
    facts.remove(fact);
    if (!fact.deleted) {
      facts.add(fact);
    }
  }
}
