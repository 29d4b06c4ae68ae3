package dev.corgi.core.internal.graph;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** What all the matching of one memory shares: its session, its policy, and the way to stop it. */
public final class Environment {
  private final Object session;
  private final Policy policy;
  private final BooleanSupplier interrupted;
  private long work;
  private long time;
  private long claimed;
  private boolean unbroken;
  private @Nullable RuntimeException passingFailure;

  /** Unwinds an evaluation or a search from a point at which it can go on later. */
  public static final class Interruption extends RuntimeException {
    private static final long serialVersionUID = 1;

    private Interruption() {
      super(null, null, false, false);
    }
  }

  /** Thrown under {@link Policy#verifies} when an index and nested loops disagree. */
  public static final class Disagreement extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Disagreement(String where) {
      super("an index and nested loops disagree at " + where);
    }
  }

  /**
   * Creates an environment.
   *
   * @param session what the callbacks of a plan are bound to
   */
  public Environment(Object session, Policy policy, BooleanSupplier interrupted) {
    this.session = session;
    this.policy = policy;
    this.interrupted = interrupted;
  }

  public Object session() {
    return session;
  }

  public Policy policy() {
    return policy;
  }

  public Tuning tuning() {
    return policy.tuning();
  }

  /** Throws an {@link Interruption} if the session wants the work at hand to pause. */
  public void pauseIfAsked() {
    if (!unbroken && interrupted.getAsBoolean()) {
      throw new Interruption();
    }
  }

  /** Returns a time that is later than all before it. */
  public long tick() {
    return ++time;
  }

  /** Returns the first of some such times in a row. */
  public long ticks(int count) {
    time += count;
    return time - count + 1;
  }

  /** Counts some bytes that are taken or freed, and tells whether all fit the budget. */
  public boolean claim(long bytes) {
    claimed += bytes;
    return claimed <= policy.budget();
  }

  public long unclaimed() {
    return policy.budget() - claimed;
  }

  public void spend(long steps) {
    work += steps;
  }

  /** Returns how many facts searches have looked at, a measure that does not depend on a clock. */
  public long work() {
    return work;
  }

  /** Does work that could not go on after a pause. */
  public void withoutPause(Runnable task) {
    boolean before = unbroken;
    unbroken = true;
    try {
      task.run();
    } finally {
      unbroken = before;
    }
  }

  /**
   * Takes an exception from something that was asked ahead of its time. If it throws again, the
   * nodes will throw it if they come to it. If not, they would miss it, so it is kept for {@link
   * #throwPassingFailure}.
   */
  public void putOff(RuntimeException thrown, Runnable askAgain) {
    if (thrown instanceof Interruption) {
      return;
    }
    try {
      askAgain.run();
      passingFailure = passingFailure != null ? passingFailure : thrown;
    } catch (RuntimeException again) {
      // It is no error unless a node asks too.
    }
  }

  /** Throws what a getter or a condition has thrown just once, if anything. */
  public void throwPassingFailure() {
    RuntimeException thrown = passingFailure;
    if (thrown != null) {
      passingFailure = null;
      throw thrown;
    }
  }

  public void dropPassingFailure() {
    passingFailure = null;
  }
}
