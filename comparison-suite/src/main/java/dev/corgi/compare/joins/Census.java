package dev.corgi.compare.joins;

import java.util.HashMap;
import java.util.Map;
import org.kie.api.event.rule.DefaultRuleRuntimeEventListener;
import org.kie.api.event.rule.ObjectInsertedEvent;

/** Counts the facts that a session is given, by class. */
public final class Census extends DefaultRuleRuntimeEventListener {
  private final Map<Class<?>, Long> counts = new HashMap<>();

  @Override
  public void objectInserted(ObjectInsertedEvent event) {
    counts.merge(event.getObject().getClass(), 1L, Long::sum);
  }

  long of(Class<?> type) {
    return counts.entrySet().stream()
        .filter(count -> type.isAssignableFrom(count.getKey()))
        .mapToLong(Map.Entry::getValue)
        .sum();
  }
}
