package dev.corgi.core.internal.network;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Source;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.BetaTuple;
import dev.corgi.core.internal.store.DeferredIndex;
import dev.corgi.core.internal.store.Propagator;
import dev.corgi.core.internal.store.StagedTuple;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Takes the changes of a source, and hands them to every step that reads it. */
public final class AlphaMemory implements Source.Intake, Producer {
  private final int position;
  private final boolean first;

  private final Propagator propagator;
  private final Source source;
  private final Object session;
  private @Nullable Runnable drain;
  private final List<PatternNode> readers = new ArrayList<>(1);
  private int size;

  /** Creates the memory of a step's pattern. The facts of a first step are rows as well. */
  public AlphaMemory(Step step, Environment environment) {
    position = step.position();
    first = position == 0;
    propagator = new Propagator(environment);
    source = requireNonNull(step.pattern()).source();
    session = environment.session();
  }

  /** Connects to its source, unless it has done so. */
  public void connect() {
    drain = drain != null ? drain : source.connect(session, this);
  }

  /** Forgets its facts and its connection. */
  public void reset() {
    drain = null;
    size = 0;
    propagator.clear();
  }

  /** Takes the changes that wait in the session. */
  public static void drain(AlphaMemory[] alphas) {
    for (AlphaMemory alpha : alphas) {
      requireNonNull(alpha.drain).run();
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
  public Propagator propagator() {
    return propagator;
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
    propagator.begin();
  }

  @Override
  public Row insert(Object value, @Nullable Object cause) {
    StagedTuple fact =
        first
            ? new BetaTuple(null, 0, value, cause)
            : new StagedTuple(null, position, value, cause);
    propagator.insert(fact);
    size++;
    return fact;
  }

  @Override
  public boolean defers(int facts) {
    return readers.size() == 1 && propagator.takers() == 1 && readers.get(0).defers(facts);
  }

  @Override
  public @Nullable IntConsumer defer(Source.FactBatch batch) {
    DeferredIndex deferred = readers.get(0).defer(batch);
    if (deferred == null) {
      return null;
    }
    deferred.open();
    size += batch.size();
    return deferred::fetch;
  }

  @Override
  public void update(Row fact, @Nullable Object cause) {
    propagator.updateInPlace((StagedTuple) fact, cause);
  }

  @Override
  public void delete(Row fact, @Nullable Object cause) {
    propagator.delete((StagedTuple) fact, cause);
    size--;
  }

  @Override
  public void touch(Row fact, Source.Backlog others) {
    for (int i = 0; i < readers.size(); i++) {
      StagedTuple own = ((StagedTuple) fact).peerIn(readers.get(i).facts);
      if (own != null && !own.awaitsInsert()) {
        readers.get(i).touch(own, others);
      }
    }
  }
}
