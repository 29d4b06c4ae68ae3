package dev.corgi.core.internal.network;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.JoinKeys;
import dev.corgi.core.internal.graph.Lookup;
import dev.corgi.core.internal.graph.Pattern;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Watch;
import dev.corgi.core.internal.store.CompositeKey;
import dev.corgi.core.internal.store.StagedTuple;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The conditions of a pattern, bound to one session. */
public class JoinConditions {
  static final long ALL = -1;
  private static final int LONGEST_LEASE = 4096;

  private final Pattern pattern;
  private final Condition.Check[] checks;
  private final Lookup.Reader[] own;
  private final Lookup.Reader[] other;
  private final int firstForFact;
  private final Object session;
  private Watch.@Nullable Viewer viewer;

  /** How many tests may pass unwatched. Leases grow, so that a short session takes a short one. */
  private int unwatched;

  private int lease = 4;

  protected JoinConditions(Pattern pattern, Object session) {
    this.pattern = pattern;
    checks = new Condition.Check[pattern.conditions().size()];
    this.session = session;
    own = pattern.lookup().own();
    other = pattern.lookup().other();
    firstForFact = pattern.lookup().retests() ? 0 : own.length;
    bind();
  }

  /** Makes its checks, or makes them anew, so that they remember no fact. */
  final void bind() {
    for (int i = 0; i < checks.length; i++) {
      checks[i] = pattern.conditions().get(i).binder().apply(session);
    }
    viewer = null;
  }

  public final @Nullable Object keyOfFact(Row fact) {
    return key(own, fact);
  }

  public final @Nullable Object keyOfPrefix(Row prefix) {
    return key(other, prefix);
  }

  private static @Nullable Object key(Lookup.Reader[] readers, Row row) {
    Object key = readers.length == 0 ? null : readers[0].read(row);
    for (int i = 1; i < readers.length; i++) {
      key = new CompositeKey(key, readers[i].read(row));
    }
    return key;
  }

  /** Tests a fact that the index has offered to a prefix. */
  public final boolean passForPrefix(Row prefix, Row fact) {
    return own.length == checks.length || pass(own.length, prefix, fact);
  }

  /** Tests a prefix that the index has offered to a fact. */
  boolean passForFact(Row prefix, Row fact) {
    return pass(firstForFact, prefix, fact);
  }

  /** As {@link #passForPrefix} for the 64 facts from one on; returns a bit for each that passes. */
  long siftFacts(Row prefix, Row first) {
    return own.length == checks.length ? ALL : sift(own.length, prefix, false, first, ALL);
  }

  /** The same for {@link #passForFact}, and for those prefixes whose bit is asked for. */
  long siftPrefixes(Row fact, Row first, long asked) {
    return sift(firstForFact, fact, true, first, asked);
  }

  private long sift(int from, Row one, boolean ofPrefixes, Row first, long asked) {
    if (unwatched <= 0 || first.next() == null) {
      long passed = 0;
      long bit = 1;
      for (Row row = first; row != null && bit != 0; row = row.next(), bit <<= 1) {
        if ((asked & bit) != 0 && pass(from, ofPrefixes ? row : one, ofPrefixes ? one : row)) {
          passed |= bit;
        }
      }
      return passed;
    }
    unwatched--;
    long passed = asked;
    for (int i = from; i < checks.length && passed != 0; i++) {
      passed = checks[i].sift(one, ofPrefixes, first, passed);
    }
    return passed;
  }

  public final boolean pass(int first, Row prefix, Row fact) {
    return passed(first, prefix, fact) == checks.length;
  }

  /**
   * Tells whether an updated fact ends all its rows before it meets the prefixes again.
   * PhreakJoinNode does that if the prefix of its first row is under another key.
   */
  protected boolean endsAllRowsOf(StagedTuple fact, boolean firstHasOtherKey) {
    return firstHasOtherKey;
  }

  /** Returns the index of the first condition that fails, or their count. */
  private int passed(int first, Row prefix, Row fact) {
    int next = first;
    while (next < checks.length && checks[next].test(prefix, fact)) {
      next++;
    }
    if (--unwatched < 0) {
      consider(first, Math.min(next + 1, checks.length), prefix, fact);
    }
    return next;
  }

  private void consider(int from, int to, Row prefix, Row fact) {
    unwatched = pattern.watch().lease(session, lease);
    if (unwatched > 0) {
      lease = Math.min(2 * lease, LONGEST_LEASE);
      return;
    }
    viewer = viewer != null ? viewer : pattern.watch().viewer(session);
    for (int condition = from; condition < to; condition++) {
      viewer.see(condition, prefix, fact);
    }
  }

  int count() {
    return checks.length;
  }

  /** Returns how many of the first conditions the index stands for. */
  public final int indexed() {
    return own.length;
  }

  final Supplier<JoinKeys> keys() {
    return pattern.keys();
  }
}
