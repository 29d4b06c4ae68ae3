package dev.corgi.core;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A set of facts, told apart by identity, and the indexes of the queries that have run on them
 * lately. Those are kept up to date from one call to the next, and their size is linear in the
 * facts, however many queries there have been. Not thread-safe.
 *
 * <p>Call {@link #update} after changing a fact. Without that, a query may see the old value or the
 * new one.
 *
 * <p>An interrupt ends any search with a {@link java.util.concurrent.CancellationException}, and
 * leaves the thread interrupted. After that, or a {@link TimeLimitException}, the memory and its
 * other streams can be used as before.
 */
public final class WorkingMemory {
  /** Nested loops may cost a new query a fraction of what its indexes would. */
  private static final int LOOP_STEPS_PER_FACT = 4;

  /** A query that comes again is better off with indexes, unless its match is at hand. */
  private static final int LOOP_STEPS_AGAIN = 256;

  private final IdentityHashMap<Object, Fact> facts = new IdentityHashMap<>();
  private final Facts inOrder = new Facts();
  private final ViewCache views = new ViewCache(this::release);

  /** Every view that hears of changes, for as long as a query, a stream or a feed holds it. */
  private final Set<View> served = Collections.newSetFromMap(new WeakHashMap<>());

  /** The views on which a stream may still be open. */
  private final Set<View> streamed = Collections.newSetFromMap(new WeakHashMap<>());

  static final class Fact {
    final Object object;
    boolean deleted;

    Fact(Object object) {
      this.object = object;
    }
  }

  /** Creates an empty memory. */
  public WorkingMemory() {}

  /** Adds a fact, and tells whether it was new. */
  public boolean insert(Object object) {
    Fact fact = new Fact(requireNonNull(object, "fact"));
    if (facts.putIfAbsent(object, fact) != null) {
      return false;
    }
    changed(fact);
    return true;
  }

  /** Adds several facts. */
  public void insertAll(Iterable<?> objects) {
    objects.forEach(this::insert);
  }

  /**
   * Announces that a fact's properties have changed.
   *
   * @throws IllegalArgumentException if the object is not a fact of this memory
   */
  public void update(Object object) {
    Fact fact = facts.get(object);
    if (fact == null) {
      throw new IllegalArgumentException(object + " is not in this memory. Insert it first.");
    }
    changed(fact);
  }

  /** Removes a fact, and tells whether it was there. */
  public boolean delete(Object object) {
    Fact fact = facts.remove(object);
    if (fact != null) {
      fact.deleted = true;
      changed(fact);
    }
    return fact != null;
  }

  /** Returns the first match of a query, without looking for others. */
  public Optional<Match> first(Query query) {
    return first(query, Deadline.NONE);
  }

  /**
   * Returns the first match of a query within a time limit. An empty result proves that there is
   * none.
   *
   * @throws TimeLimitException if the time passes before that is known
   */
  public Optional<Match> first(Query query, Duration limit) {
    return first(query, Deadline.after(limit));
  }

  private Optional<Match> first(Query query, Deadline deadline) {
    deadline.check(query);
    boolean again = views.ask(query);
    long steps = again ? LOOP_STEPS_AGAIN : (long) LOOP_STEPS_PER_FACT * facts.size();
    NestedLoops.Answer answer =
        views.get(query) == null ? NestedLoops.first(query, inOrder, steps, deadline) : null;
    if (answer != null) {
      return answer.first();
    }
    deadline.check(query);
    return viewOf(query, again).stream(deadline).findFirst();
  }

  /**
   * Returns the current matches of a query, each found when the stream asks for it.
   *
   * <p>Facts may change while the stream is open. It then leaves out the matches that have stopped
   * holding, and adds none.
   */
  public Stream<Match> stream(Query query) {
    return stream(query, Deadline.NONE);
  }

  /**
   * The same with a time limit, which runs from this call. A stream that ends has given every
   * match. One that is asked for a match after the limit throws a {@link TimeLimitException}.
   */
  public Stream<Match> stream(Query query, Duration limit) {
    return stream(query, Deadline.after(limit));
  }

  private Stream<Match> stream(Query query, Deadline deadline) {
    View view = viewOf(query);
    streamed.add(view);
    return view.stream(deadline);
  }

  /**
   * Returns the current matches of a query from the highest score down, each found without
   * enumerating the lower ones. Ties come as in {@link #stream(Query)}. Facts may change as there,
   * and a match keeps the score that it had when the stream was opened, which costs one pass over
   * the facts.
   */
  public Stream<Match> stream(Query query, Ranking ranking) {
    return serve(query, requireNonNull(ranking, "ranking")).stream(ranking, Deadline.NONE);
  }

  /** The same with a time limit, as in {@link #stream(Query, Duration)}. */
  public Stream<Match> stream(Query query, Ranking ranking, Duration limit) {
    Deadline deadline = Deadline.after(limit);
    return serve(query, requireNonNull(ranking, "ranking")).stream(ranking, deadline);
  }

  /**
   * Counts the current matches of a query. Where its constraints form no cycle, none is visited.
   *
   * @throws ArithmeticException if a long cannot hold their number
   */
  public long count(Query query) {
    return viewOf(query).count(Deadline.NONE);
  }

  /**
   * The same with a time limit.
   *
   * @throws TimeLimitException if the time passes before all are counted
   */
  public long count(Query query, Duration limit) {
    Deadline deadline = Deadline.after(limit);
    return viewOf(query).count(deadline);
  }

  /** Returns a feed of a query's current matches, followed by those that later changes make. */
  public MatchFeed watch(Query query) {
    return new MatchFeed(this, serve(query, null));
  }

  /** Frees the indexes of a query now, or once its streams are dropped. No program has to. */
  public void forget(Query query) {
    views.remove(query);
  }

  View viewOf(Query query) {
    return viewOf(query, views.ask(query));
  }

  private View viewOf(Query query, boolean again) {
    View view = views.get(query);
    view = view != null ? view : serve(query, null);
    views.keep(query, view, again, facts.size());
    return view;
  }

  private void release(View view) {
    if (!streamed.contains(view)) {
      stopServing(view);
    }
  }

  private View serve(Query query, @Nullable Ranking ranking) {
    View view = new View(query, ranking, inOrder.all());
    served.add(view);
    return view;
  }

  void stopServing(View view) {
    served.remove(view);
  }

  private void changed(Fact fact) {
    inOrder.changed(fact);
    served.forEach(view -> view.changed(fact));
  }
}
