package dev.corgi.core.internal.store;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Row;
import org.jspecify.annotations.Nullable;

/**
 * A stored row. It is a child of its prefix, and of its fact if it has one. In both lists the first
 * child's predecessor is the last child.
 */
public final class BetaTuple extends StagedTuple {
  private @Nullable StagedTuple fact;
  private @Nullable BetaTuple previousOfPrefix;
  private @Nullable BetaTuple nextOfPrefix;
  private @Nullable BetaTuple previousOfFact;
  private @Nullable BetaTuple nextOfFact;

  /** Creates a row that is nobody's child yet. */
  public BetaTuple(
      @Nullable Row parent, int position, @Nullable Object value, @Nullable Object cause) {
    super(parent, position, value, cause);
    fact = null;
  }

  private BetaTuple(
      @Nullable Row parent,
      int position,
      @Nullable Object value,
      @Nullable Object cause,
      @Nullable StagedTuple fact) {
    super(parent, position, value, cause);
    this.fact = fact;
  }

  /** Creates the last child of a prefix. */
  public static BetaTuple after(BetaTuple prefix, @Nullable Object value, @Nullable Object cause) {
    BetaTuple child = new BetaTuple(prefix, prefix.position() + 1, value, cause);
    child.joinPrefix(null);
    return child;
  }

  /** Creates a child of both, ahead of the given child of each, or last where that is null. */
  public static BetaTuple of(
      BetaTuple prefix,
      StagedTuple fact,
      @Nullable BetaTuple beforeInPrefix,
      @Nullable BetaTuple beforeInFact) {
    BetaTuple child =
        new BetaTuple(prefix, prefix.position() + 1, fact.value(), fact.cause(), fact);
    child.joinPrefix(beforeInPrefix);
    child.joinFact(beforeInFact);
    return child;
  }

  @Override
  StagedTuple copy() {
    return new BetaTuple(parent(), position(), value(), cause(), fact);
  }

  public BetaTuple prefix() {
    return (BetaTuple) requireNonNull(parent());
  }

  public StagedTuple fact() {
    return requireNonNull(fact);
  }

  public @Nullable BetaTuple nextOfPrefix() {
    return nextOfPrefix;
  }

  public @Nullable BetaTuple nextOfFact() {
    return nextOfFact;
  }

  /**
   * Takes the place of a row of the same facts among the children of its parents, and among its
   * peers. What a node has made of either, or noted on it, stays with it.
   */
  public void takePlaceOf(BetaTuple old) {
    setParent(old.parent());
    setCause(old.cause());
    stamp = old.stamp;
    fact = old.fact;
    becomePeerOf(old);
    old.leavePeers();
    if (old.previousOfPrefix != null) {
      joinPrefix(old);
      if (fact != null) {
        joinFact(old);
      }
      old.detach();
    }
  }

  /** Leaves its parents. */
  public void detach() {
    leavePrefix();
    if (fact != null) {
      leaveFact();
    }
  }

  public void moveLastInPrefix() {
    if (nextOfPrefix != null) {
      leavePrefix();
      joinPrefix(null);
    }
  }

  public void moveLastInFact() {
    if (nextOfFact != null) {
      leaveFact();
      joinFact(null);
    }
  }

  private void joinPrefix(@Nullable BetaTuple before) {
    StagedTuple owner = prefix();
    BetaTuple first = owner.firstChild;
    BetaTuple successor = before != null ? before : first;
    BetaTuple predecessor = successor == null ? this : requireNonNull(successor.previousOfPrefix);
    previousOfPrefix = predecessor;
    nextOfPrefix = before;
    if (successor != null) {
      successor.previousOfPrefix = this;
    }
    if (first == before) {
      owner.firstChild = this;
    } else {
      predecessor.nextOfPrefix = this;
    }
  }

  private void leavePrefix() {
    StagedTuple owner = prefix();
    BetaTuple first = requireNonNull(owner.firstChild);
    (nextOfPrefix != null ? nextOfPrefix : first).previousOfPrefix = previousOfPrefix;
    if (first == this) {
      owner.firstChild = nextOfPrefix;
    } else {
      requireNonNull(previousOfPrefix).nextOfPrefix = nextOfPrefix;
    }
    previousOfPrefix = null;
    nextOfPrefix = null;
  }

  private void joinFact(@Nullable BetaTuple before) {
    StagedTuple owner = fact();
    BetaTuple first = owner.firstChild;
    BetaTuple successor = before != null ? before : first;
    BetaTuple predecessor = successor == null ? this : requireNonNull(successor.previousOfFact);
    previousOfFact = predecessor;
    nextOfFact = before;
    if (successor != null) {
      successor.previousOfFact = this;
    }
    if (first == before) {
      owner.firstChild = this;
    } else {
      predecessor.nextOfFact = this;
    }
  }

  private void leaveFact() {
    StagedTuple owner = fact();
    BetaTuple first = requireNonNull(owner.firstChild);
    (nextOfFact != null ? nextOfFact : first).previousOfFact = previousOfFact;
    if (first == this) {
      owner.firstChild = nextOfFact;
    } else {
      requireNonNull(previousOfFact).nextOfFact = nextOfFact;
    }
    previousOfFact = null;
    nextOfFact = null;
  }
}
