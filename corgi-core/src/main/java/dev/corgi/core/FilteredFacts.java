package dev.corgi.core;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Source;
import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.FactCollection;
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
  public Runnable connect(Object host, FactCollection collection) {
    Inbox inbox = new Inbox(this, collection);
    ((WorkingMemory) host).subscribe(inbox);
    return inbox;
  }

  /** The facts that have changed since the collection last heard of them. */
  static final class Inbox implements Runnable {
    final FilteredFacts source;
    private final FactCollection collection;
    private final Map<WorkingMemory.Fact, Entry> entries = new HashMap<>();
    private Set<WorkingMemory.Fact> changed = new LinkedHashSet<>();

    private Inbox(FilteredFacts source, FactCollection collection) {
      this.source = source;
      this.collection = collection;
    }

    void changed(WorkingMemory.Fact fact) {
      changed.remove(fact);
      if (!fact.deleted || entries.containsKey(fact)) {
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
        take(facts.next());
      }
      changed = new LinkedHashSet<>();
    }

    private void take(WorkingMemory.Fact fact) {
      Entry entry = entries.get(fact);
      boolean passes = !fact.deleted && source.filter.test(fact.object);
      if (passes && entry == null) {
        entries.put(fact, collection.insert(fact.object, null));
      } else if (passes) {
        collection.update(requireNonNull(entry), null);
      } else if (entry != null) {
        collection.delete(entry, null);
        entries.remove(fact);
      }
    }
  }
}
