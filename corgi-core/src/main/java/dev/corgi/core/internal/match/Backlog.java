package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.store.Entry;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The batches of one matcher whose matches have not all been found, oldest first. */
final class Backlog {
  /** A later batch of up to this many matches is found whole and put in {@link BatchOrder}. */
  static final int SORTED_BATCH = 128;

  /** The same for a first batch that shared steps took in several goes. */
  private static final int SORTED_FIRST_BATCH = 4096;

  /** The changes of one evaluation, and the matches that are queued behind them. */
  static final class Batch {
    final long since;
    final long until;
    final @Nullable Veto veto;
    @Nullable List<Activation> followers;

    /** Whether some of its matches may exist as objects already. */
    boolean mayRepeat;

    Batch(long since, long until, @Nullable Veto veto) {
      this.since = since;
      this.until = until;
      this.veto = veto;
    }

    void follow(Activation match) {
      followers = followers == null ? new ArrayList<>() : followers;
      followers.add(match);
    }
  }

  /** Where found matches go. */
  interface Sink {
    /** Tells whether any match exists as an object. */
    boolean holdsMatches();

    void found(Entry[] row, Batch batch);

    void finished(Batch batch);
  }

  private final Graph graph;
  private final Stage[] stages;
  private final Sink sink;
  private final ArrayDeque<Batch> batches = new ArrayDeque<>(2);
  private final MatchIterator iterator;
  private @Nullable History history;
  private final List<Entry[]> unsorted = new ArrayList<>();

  /** How many rows may wait to be sorted; zero if they are passed on as they are found. */
  private int sortLimit;

  private boolean hasSiblings;
  private boolean started;
  private long now;

  Backlog(Memory memory, Graph graph, Stage[] stages, Sink sink) {

    this.graph = graph;
    this.stages = stages;
    this.sink = sink;
    iterator = new MatchIterator(memory, graph, stages);
  }

  boolean isEmpty() {
    return batches.isEmpty();
  }

  Batch oldest() {
    return batches.getFirst();
  }

  Batch newest() {
    return batches.getLast();
  }

  /** Returns a measure of what the unfinished batches keep in memory. */
  int weight() {
    return history == null ? 0 : history.size();
  }

  void add(Batch batch) {
    if (!batches.isEmpty()) {
      history().pin(batch.until);
    }
    batches.add(batch);
    now = batch.until;
  }

  History history() {
    if (history == null) {
      history = new History();
    }
    return history;
  }

  /** Takes note that an evaluation has changed facts under the unfinished batches. */
  void changed(long time) {
    hasSiblings = false;
    now = time;
    if (started) {
      iterator.resume(history(), time);
    }
  }

  boolean replays(long from, long to) {
    return !batches.isEmpty()
        && ((from <= oldest().until && oldest().until < to)
            || (history != null && history.isPinned(from, to)));
  }

  /**
   * Returns the next row if it differs from the last only in its last fact and is cheap to find.
   * The row is the iterator's own.
   */
  Entry @Nullable [] nextSibling() {
    hasSiblings = hasSiblings && iterator.nextSibling();
    return hasSiblings ? iterator.row : null;
  }

  /** Works on the oldest batch until it gives some matches or ends. Returns false at a pause. */
  boolean work() {
    hasSiblings = false;
    Batch batch = oldest();
    if (!started) {
      start(batch);
    }
    try {
      while (true) {
        MatchIterator.Outcome outcome = iterator.next();
        if (outcome == MatchIterator.Outcome.PAUSED) {
          return false;
        }
        if (outcome == MatchIterator.Outcome.DONE) {
          finish(batch);
          return true;
        }
        if (sortLimit == 0) {
          hasSiblings = iterator.hasPlainSiblings();
          sink.found(iterator.row.clone(), batch);
          return true;
        }
        unsorted.add(iterator.row.clone());
        if (unsorted.size() > sortLimit) {
          handOver();
          return true;
        }
      }
    } catch (RuntimeException e) {
      handOver();
      throw e;
    }
  }

  /** Passes on the matches that were waiting to be sorted, as they are. */
  void handOver() {
    sortLimit = 0;
    if (!unsorted.isEmpty()) {
      try {
        for (int i = 0; i < unsorted.size(); i++) {
          sink.found(unsorted.get(i), oldest());
        }
      } finally {
        unsorted.clear();
      }
    }
  }

  private void start(Batch batch) {
    started = true;
    batch.mayRepeat = sink.holdsMatches();
    iterator.start(batch.since, batch.until);
    if (now > batch.until) {
      iterator.resume(history(), now);
    }
    sortLimit = batch.since > 0 ? SORTED_BATCH : 0;
    for (int i = 0; sortLimit == 0 && i < stages.length; i++) {
      sortLimit = stages[i].hasSeveralBatches() ? SORTED_FIRST_BATCH : 0;
    }
    sortLimit = graph.followsHost() ? sortLimit : 0;
  }

  private void finish(Batch batch) {
    BatchOrder.sort(unsorted, graph, stages, batch.since);
    handOver();
    started = false;
    batches.remove();
    if (batches.isEmpty()) {
      history = null;
    } else if (history != null) {
      history.forgetBefore(oldest().until);
    }
    sink.finished(batch);
  }

  /** Drops all batches, and adds the matches that were queued behind them to a list. */
  void clear(List<Activation> followers) {
    batches.stream()
        .filter(batch -> batch.followers != null)
        .forEach(batch -> followers.addAll(requireNonNull(batch.followers)));
    batches.clear();
    history = null;
    unsorted.clear();
    started = false;
    hasSiblings = false;
  }

  /** Offers the rows that the unfinished work holds and that reach a position. */
  void forEachRow(int position, Consumer<Entry[]> action) {
    unsorted.forEach(action);
    if (started && iterator.bound() >= position) {
      action.accept(iterator.row);
    }
  }
}
