package dev.corgi.compare.joins;

import dev.corgi.kie.Explanation;
import dev.corgi.kie.Explanation.UnindexedJoin;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.kie.api.event.rule.DefaultRuleRuntimeEventListener;
import org.kie.api.event.rule.ObjectInsertedEvent;

/** Counts the facts that a session is given, by class and by pattern. */
public final class Census extends DefaultRuleRuntimeEventListener {
  private record Place(String packageName, String rule, List<Class<?>> types) {}

  private final Map<Class<?>, Long> counts = new HashMap<>();
  private final Map<Place, Integer> most = new HashMap<>();

  @Override
  public void objectInserted(ObjectInsertedEvent event) {
    counts.merge(event.getObject().getClass(), 1L, Long::sum);
  }

  /** Notes the facts that a rule's patterns have now, since firings may take them away. */
  public void note(Explanation rule) {
    for (UnindexedJoin join : rule.unindexedJoins()) {
      for (int i = 0; i < join.facts().size(); i++) {
        most.merge(place(rule, join.types().subList(0, i + 1)), join.facts().get(i), Math::max);
      }
    }
  }

  /** Returns the most facts that the last of some patterns was seen to have. */
  long passing(Explanation rule, List<Class<?>> types) {
    return most.getOrDefault(place(rule, types), 0);
  }

  long of(Class<?> type) {
    return counts.entrySet().stream()
        .filter(count -> type.isAssignableFrom(count.getKey()))
        .mapToLong(Map.Entry::getValue)
        .sum();
  }

  private static Place place(Explanation rule, List<Class<?>> types) {
    return new Place(rule.status().packageName(), rule.status().rule(), types);
  }
}
