package dev.corgi.core;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Source;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** The facts of a working memory that pass one variable's unary filter. */
final class FilteredFacts implements Source {
  private final Predicate<Object> filter;

  FilteredFacts(Predicate<Object> filter) {
    this.filter = filter;
  }

  @Override
  public Runnable connect(Object host, Intake intake) {
    Inbox inbox = new Inbox(filter, intake, (View) host);
    ((View) host).subscribe(inbox);
    return inbox;
  }

  /** The facts that have changed since the collection last heard of them. */
  static final class Inbox implements Runnable {
    private final Predicate<Object> filter;
    private final Intake intake;
    private final View view;
    private final Map<WorkingMemory.Fact, Row> rows = new HashMap<>();
    private Set<WorkingMemory.Fact> changed = new LinkedHashSet<>();

    private Inbox(Predicate<Object> filter, Intake intake, View view) {
      this.view = view;
      this.filter = filter;
      this.intake = intake;
    }

    void changed(WorkingMemory.Fact fact) {
      changed.remove(fact);
      if (!fact.deleted || rows.containsKey(fact)) {
        changed.add(fact);
      }
    }

    @Override
    public void run() {
      if (changed.isEmpty()) {
        return;
      }
      // A fact leaves the set only once it is taken, so a filter that throws loses nothing.
      for (Iterator<WorkingMemory.Fact> facts = changed.iterator();
          facts.hasNext();
          facts.remove()) {
        view.world.environment().pauseIfAsked();
        take(facts.next());
      }
      changed = new LinkedHashSet<>();
    }

    private void take(WorkingMemory.Fact fact) {
      Row row = rows.get(fact);
      boolean passes = !fact.deleted && filter.test(fact.object);
      if (passes && row == null) {
        rows.put(fact, intake.insert(fact.object, null));
      } else if (passes) {
        intake.update(requireNonNull(row), null);
      } else if (row != null) {
        intake.delete(row, null);
        rows.remove(fact);
      }
    }
  }
}
