package dev.corgi.core.internal.store;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Row;
import org.jspecify.annotations.Nullable;

/**
 * A stored row. It is a child of its prefix, and of its fact if it has one. In both lists the first
 * child's predecessor is the last child.
 */
public final class Partial extends Link {
  private @Nullable Link fact;
  private @Nullable Partial previousOfPrefix;
  private @Nullable Partial nextOfPrefix;
  private @Nullable Partial previousOfFact;
  private @Nullable Partial nextOfFact;

  // Owned by the conditions of the node that holds this.
  private @Nullable Object view;

  /** Creates a row that is nobody's child yet. */
  public Partial(
      @Nullable Row parent, int position, @Nullable Object value, @Nullable Object cause) {
    super(parent, position, value, cause);
    fact = null;
  }

  private Partial(
      @Nullable Row parent,
      int position,
      @Nullable Object value,
      @Nullable Object cause,
      @Nullable Link fact) {
    super(parent, position, value, cause);
    this.fact = fact;
  }

  /** Creates the last child of a prefix. */
  public static Partial after(Partial prefix, @Nullable Object value, @Nullable Object cause) {
    Partial child = new Partial(prefix, prefix.position() + 1, value, cause);
    child.joinPrefix(null);
    return child;
  }

  /** Creates a child of both, ahead of the given child of each, or last where that is null. */
  public static Partial of(
      Partial prefix, Link fact, @Nullable Partial beforeInPrefix, @Nullable Partial beforeInFact) {
    Partial child = new Partial(prefix, prefix.position() + 1, fact.value(), fact.cause(), fact);
    child.joinPrefix(beforeInPrefix);
    child.joinFact(beforeInFact);
    return child;
  }

  @Override
  Link copy() {
    return new Partial(parent(), position(), value(), cause(), fact);
  }

  public Partial prefix() {
    return (Partial) requireNonNull(parent());
  }

  public Link fact() {
    return requireNonNull(fact);
  }

  /** Returns the form in which the host's conditions read it, if they have kept that. */
  public @Nullable Object view() {
    return view;
  }

  public void setView(Object form) {
    view = form;
  }

  public @Nullable Partial nextOfPrefix() {
    return nextOfPrefix;
  }

  public @Nullable Partial nextOfFact() {
    return nextOfFact;
  }

  /**
   * Takes the place of a row of the same facts among the children of its parents, and among its
   * twins. What a node has made of either, or noted on it, stays with it.
   */
  public void takePlaceOf(Partial old) {
    setParent(old.parent());
    setCause(old.cause());
    stamp = old.stamp;
    fact = old.fact;
    becomeTwinOf(old);
    old.leaveTwins();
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

  private void joinPrefix(@Nullable Partial before) {
    Link owner = prefix();
    Partial first = owner.firstChild;
    Partial successor = before != null ? before : first;
    Partial predecessor = successor == null ? this : requireNonNull(successor.previousOfPrefix);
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
    Link owner = prefix();
    Partial first = requireNonNull(owner.firstChild);
    (nextOfPrefix != null ? nextOfPrefix : first).previousOfPrefix = previousOfPrefix;
    if (first == this) {
      owner.firstChild = nextOfPrefix;
    } else {
      requireNonNull(previousOfPrefix).nextOfPrefix = nextOfPrefix;
    }
    previousOfPrefix = null;
    nextOfPrefix = null;
  }

  private void joinFact(@Nullable Partial before) {
    Link owner = fact();
    Partial first = owner.firstChild;
    Partial successor = before != null ? before : first;
    Partial predecessor = successor == null ? this : requireNonNull(successor.previousOfFact);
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
    Link owner = fact();
    Partial first = requireNonNull(owner.firstChild);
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
