package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.graph.Source;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.graph.Strategy;
import dev.corgi.core.internal.store.Budget;
import dev.corgi.core.internal.store.Clock;
import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.FactCollection;
import dev.corgi.core.internal.store.KeyValue;
import dev.corgi.core.internal.store.Slice;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The state of all graphs for one set of facts. Not thread-safe. */
public final class Memory {
  private static final int EXPECTED_STEPS = 5;

  final Object host;
  final Clock clock = new Clock();
  final Budget budget;
  final Slice scratch = new Slice();
  final KeyValue scratchKey = new KeyValue();

  /** Set when a test failed out of turn, so that the matcher finds out now whether it counts. */
  boolean troubled;

  /** Set only around work that can be left unfinished and taken up again. */
  boolean interruptible;

  final List<Matcher> matchers = new ArrayList<>();
  private final BooleanSupplier interrupted;
  private final Map<Step, Stage> stages = new IdentityHashMap<>(EXPECTED_STEPS);
  private final Map<Source, Feed> feeds = new IdentityHashMap<>(EXPECTED_STEPS);
  private @Nullable RuntimeException failure;

  /** A collection and the task that fills it. */
  final class Feed {
    final Source source;
    final FactCollection collection = new FactCollection(clock);
    final Runnable drain;
    private int users;

    private Feed(Source source) {
      this.source = source;
      drain = source.connect(host, collection);
    }

    void close() {
      if (--users == 0) {
        feeds.remove(source);
      }
    }
  }

  /**
   * Creates an empty memory.
   *
   * @param host what the callbacks of graphs are bound to
   * @param matrixBudget the bytes that all bit matrices may take together
   * @param interrupted asked during a search or an evaluation, which then pauses
   */
  public Memory(Object host, long matrixBudget, BooleanSupplier interrupted) {
    this.interrupted = interrupted;
    this.host = host;
    this.budget = new Budget(matrixBudget);
  }

  /** Returns the current facts of a source in arrival order, or none if nothing reads it. */
  public List<Object> facts(Source source) {
    Feed feed = feeds.get(source);
    return feed == null
        ? List.of()
        : feed.collection.visibleAt(clock.now()).stream().map(Entry::value).toList();
  }

  /** Returns the stages of a graph by position. Top-level ones are shared among graphs. */
  Stage[] acquire(Graph graph, Stage[] outer) {
    Stage[] path = new Stage[graph.last().position() + 1];
    System.arraycopy(outer, 0, path, 0, graph.base());
    for (Step step : graph.steps()) {
      Stage stage = graph.base() == 0 ? stages.get(step) : null;
      if (stage == null) {
        stage = create(step, graph.base(), path);
        for (int i = graph.base(); i < step.position(); i++) {
          if (path[i] instanceof CellStage<?> derived && step.contains(Step.Join.class)) {
            derived.setRetention(CellStage.Retention.ALWAYS);
          }
        }
        if (graph.base() == 0) {
          stages.put(step, stage);
        }
      }
      stage.users++;
      path[step.position()] = stage;
    }
    return path;
  }

  void release(Graph graph, Stage[] path) {
    for (int position = path.length - 1; position >= graph.base(); position--) {
      if (--path[position].users == 0) {
        path[position].close();
        stages.remove(path[position].step, path[position]);
      }
    }
  }

  private Stage create(Step step, int base, Stage[] path) {
    if (step.kind() instanceof Step.Join join) {
      return new JoinStage(this, step, base, path, join);
    }
    if (step.kind() instanceof Step.Filter) {
      return new FilterStage(this, step, base, path);
    }
    if (step.kind() instanceof Step.Expand expand) {
      return new ExpandStage(this, step, base, path, expand);
    }
    if (step.kind() instanceof Step.Exists exists) {
      return switch (requireNonNull(Strategy.of(step, base).grouping())) {
        case LOOKUP -> new LookupStage(this, step, base, path, exists);
        case THRESHOLD -> new ThresholdStage(this, step, path);
        case COLUMN, ON_DEMAND -> new WitnessStage(this, step, base, path, exists);
      };
    }
    Step.Aggregate aggregate = (Step.Aggregate) step.kind();
    return PatternAggregateStage.fits(step)
        ? new PatternAggregateStage(this, step, base, path, aggregate)
        : new AggregateStage(this, step, base, path, aggregate);
  }

  Feed open(Source source) {
    Feed feed = feeds.computeIfAbsent(source, Feed::new);
    feed.users++;
    return feed;
  }

  /** Keeps an exception from users' code until the state is consistent again. */
  void defer(RuntimeException exception) {
    if (failure == null) {
      failure = exception;
    }
  }

  void throwDeferred() {
    RuntimeException exception = failure;
    if (exception != null) {
      failure = null;
      throw exception;
    }
  }

  boolean isInterrupted() {
    return interruptible && interrupted.getAsBoolean();
  }

  void checkInterrupt() {
    if (isInterrupted()) {
      throw new Interruption();
    }
  }

  /** Offers every row in use that passes through a stage. */
  void forEachHeldRow(Stage stage, Consumer<Entry[]> action) {
    matchers.forEach(matcher -> matcher.forEachHeldRow(stage, action));
  }

  /** Tells whether some graph still reads a source. */
  public boolean isConnected(Source source) {
    return feeds.containsKey(source);
  }
}
