package dev.corgi.core;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.match.Matcher;
import dev.corgi.core.internal.match.Memory;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * A set of facts, told apart by identity, and the indexes of the queries that have run on them. The
 * indexes are kept up to date from one call to the next. Not thread-safe.
 *
 * <p>A fact's properties are read when a query next runs after its insert or update. Call {@link
 * #update} after changing one.
 */
public final class WorkingMemory {
  private final Memory memory;
  private final IdentityHashMap<Object, Fact> facts = new IdentityHashMap<>();
  private final Set<Fact> inOrder = new LinkedHashSet<>();
  private final List<FilteredFacts.Inbox> inboxes = new ArrayList<>();

  /** A matcher per query that is never read: it keeps the query's indexes alive. */
  private final Map<Query, Matcher> keepers = new HashMap<>();

  private final Map<Reference<?>, Matcher> feeds = new HashMap<>();
  private final ReferenceQueue<MatchFeed> abandoned = new ReferenceQueue<>();
  private long edits;

  static final class Fact {
    final Object object;
    boolean deleted;

    Fact(Object object) {
      this.object = object;
    }
  }

  /** Creates a memory whose truth tables may take a quarter of the heap. */
  public WorkingMemory() {
    this(Runtime.getRuntime().maxMemory() / 4);
  }

  /**
   * Creates a memory whose truth tables may take some bytes together. A query that needs more fails
   * with an {@link IllegalStateException}.
   */
  public WorkingMemory(long truthTableBudget) {
    if (truthTableBudget < 0) {
      throw new IllegalArgumentException(
          "The budget is " + truthTableBudget + " bytes. Give zero or more.");
    }
    memory = new Memory(this, truthTableBudget, () -> false);
  }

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
    try (MatchFeed feed = watch(query)) {
      return feed.poll();
    }
  }

  /**
   * Returns the current matches of a query, each found when the stream asks for it.
   *
   * <p>Facts may change while the stream is open. It then leaves out the matches that have stopped
   * holding, and adds none.
   */
  public Stream<Match> stream(Query query) {
    Matcher matcher = open(query);
    MatchFeed feed = track(query, matcher);
    feed.catchUp();
    matcher.freeze();
    Spliterator<Match> matches =
        new Spliterators.AbstractSpliterator<>(
            Long.MAX_VALUE, Spliterator.ORDERED | Spliterator.NONNULL) {
          @Override
          public boolean tryAdvance(Consumer<? super Match> action) {
            Optional<Match> next = feed.poll();
            next.ifPresent(action);
            return next.isPresent();
          }
        };
    return StreamSupport.stream(matches, false).onClose(feed::close);
  }

  /** Returns a feed of a query's current matches, followed by those that later changes make. */
  public MatchFeed watch(Query query) {
    return track(query, open(query));
  }

  /** Frees the indexes of a query once its streams and feeds are closed. */
  public void forget(Query query) {
    Matcher keeper = keepers.remove(query);
    if (keeper != null) {
      keeper.close();
    }
  }

  Matcher open(Query query) {
    for (Reference<?> gone = abandoned.poll(); gone != null; gone = abandoned.poll()) {
      requireNonNull(feeds.remove(gone)).close();
    }
    Graph graph = query.compiled().graph();
    keepers.computeIfAbsent(query, key -> new Matcher(memory, graph));
    return new Matcher(memory, graph);
  }

  private MatchFeed track(Query query, Matcher matcher) {
    MatchFeed feed = new MatchFeed(this, query.compiled().positions(), matcher);
    feeds.put(new WeakReference<>(feed, abandoned), matcher);
    return feed;
  }

  private void changed(Fact fact) {
    edits++;
    inOrder.remove(fact);
    if (!fact.deleted) {
      inOrder.add(fact);
    }
    inboxes.removeIf(inbox -> !memory.isConnected(inbox.source));
    inboxes.forEach(inbox -> inbox.changed(fact));
  }

  void subscribe(FilteredFacts.Inbox inbox) {
    inboxes.removeIf(old -> old.source == inbox.source);
    inboxes.add(inbox);
    inOrder.forEach(inbox::changed);
  }

  long edits() {
    return edits;
  }
}
