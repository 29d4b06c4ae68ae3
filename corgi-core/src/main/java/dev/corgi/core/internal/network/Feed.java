package dev.corgi.core.internal.network;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Source;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.Link;
import dev.corgi.core.internal.store.Outlet;
import dev.corgi.core.internal.store.Partial;
import dev.corgi.core.internal.store.Shelf;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Takes the changes of a source, and hands them to every step that reads it. */
public final class Feed implements Source.Intake, Producer {
  private final int position;
  private final boolean first;

  private final Outlet outlet;
  private final Runnable drain;
  private final List<PatternNode> readers = new ArrayList<>(1);
  private int size;

  /** Connects to the source of a step's pattern. The facts of a first step are rows as well. */
  public Feed(Step step, Environment environment) {
    position = step.position();
    first = position == 0;
    outlet = new Outlet(environment);
    Source source = requireNonNull(step.kind().pattern()).source();
    drain = source.connect(environment.host(), this);
  }

  /** Takes the changes that wait in the host. */
  public static void drain(Feed[] feeds) {
    for (Feed feed : feeds) {
      feed.drain.run();
    }
  }

  public int size() {
    return size;
  }

  /** Returns the nodes that hear when a fact is touched. */
  List<PatternNode> readers() {
    return readers;
  }

  @Override
  public Outlet outlet() {
    return outlet;
  }

  @Override
  public int roots() {
    return size;
  }

  @Override
  public long factsSoFar() {
    return size;
  }

  @Override
  public void begin() {
    outlet.begin();
  }

  @Override
  public Row insert(Object value, @Nullable Object cause) {
    Link fact = first ? new Partial(null, 0, value, cause) : new Link(null, position, value, cause);
    outlet.insert(fact);
    size++;
    return fact;
  }

  @Override
  public boolean shelves(int facts) {
    return readers.size() == 1 && outlet.takers() == 1 && readers.get(0).shelves(facts);
  }

  @Override
  public @Nullable IntConsumer shelve(Source.Lot lot) {
    Shelf shelf = readers.get(0).shelve(lot);
    if (shelf == null) {
      return null;
    }
    shelf.open();
    size += lot.size();
    return shelf::fetch;
  }

  @Override
  public void update(Row fact, @Nullable Object cause) {
    outlet.updateInPlace((Link) fact, cause);
  }

  @Override
  public void delete(Row fact, @Nullable Object cause) {
    outlet.delete((Link) fact, cause);
    size--;
  }

  @Override
  public void touch(Row fact) {
    for (int i = 0; i < readers.size(); i++) {
      Link own = ((Link) fact).twinIn(readers.get(i).facts);
      if (own != null && !own.awaitsInsert()) {
        readers.get(i).touch(own);
      }
    }
  }
}
