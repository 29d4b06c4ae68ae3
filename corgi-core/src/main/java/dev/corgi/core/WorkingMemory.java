package dev.corgi.core;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A set of facts, told apart by identity, and the indexes of the queries that have run on them. The
 * indexes are kept up to date from one call to the next. Not thread-safe.
 *
 * <p>A fact's properties are read when a query next runs after its insert or update. Call {@link
 * #update} after changing one.
 */
public final class WorkingMemory {

  private final IdentityHashMap<Object, Fact> facts = new IdentityHashMap<>();
  private final Set<Fact> inOrder = new LinkedHashSet<>();
  private final Map<Query, View> views = new HashMap<>();

  /** Every view that hears of changes, for as long as a query, a stream or a feed holds it. */
  private final Set<View> served = Collections.newSetFromMap(new WeakHashMap<>());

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
    return stream(query).findFirst();
  }

  /**
   * Returns the current matches of a query, each found when the stream asks for it.
   *
   * <p>Facts may change while the stream is open. It then leaves out the matches that have stopped
   * holding, and adds none.
   */
  public Stream<Match> stream(Query query) {
    return viewOf(query).stream();
  }

  /**
   * Returns the current matches of a query from the highest score down, each found without
   * enumerating the lower ones. Ties come as in {@link #stream(Query)}. Facts may change as there,
   * and a match keeps the score that it had when the stream was opened, which costs one pass over
   * the facts.
   */
  public Stream<Match> stream(Query query, Ranking ranking) {
    return serve(query, requireNonNull(ranking, "ranking")).stream(ranking);
  }

  /**
   * Counts the current matches of a query. Where its constraints form no cycle, none is visited.
   *
   * @throws ArithmeticException if a long cannot hold their number
   */
  public long count(Query query) {
    return viewOf(query).count();
  }

  /** Returns a feed of a query's current matches, followed by those that later changes make. */
  public MatchFeed watch(Query query) {
    return new MatchFeed(this, serve(query, null));
  }

  /** Frees the indexes of a query once its streams and feeds are closed. */
  public void forget(Query query) {
    views.remove(query);
  }

  View viewOf(Query query) {
    return views.computeIfAbsent(query, same -> serve(same, null));
  }

  private View serve(Query query, @Nullable Ranking ranking) {
    View view = new View(query, ranking, inOrder);
    served.add(view);
    return view;
  }

  void stopServing(View view) {
    served.remove(view);
  }

  private void changed(Fact fact) {
    inOrder.remove(fact);
    if (!fact.deleted) {
      inOrder.add(fact);
    }
    served.forEach(view -> view.changed(fact));
  }
}
