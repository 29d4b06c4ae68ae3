package dev.corgi.core.internal.network;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Pattern;
import dev.corgi.core.internal.graph.Policy;
import dev.corgi.core.internal.graph.Step;

/** How many rows a node may store. Most never have enough to ask. */
final class Quota {
  /** A loan may make the policy's limit this many times as large. */
  private static final int MOST_WITH_LOAN = 10;

  private final Node node;
  private final Environment environment;

  /** What it has been allowed, whatever the policy says. */
  long granted;

  /** The rows for which it has claimed a part of the budget. */
  private long loan;

  /** If the node makes all, the most rows that one evaluation is known to have added. */
  private long peak;

  /** The rows of all the evaluations that have added more than the policy says. */
  private long overdrawn;

  private boolean full;

  Quota(Node node) {
    this.node = node;
    environment = node.environment;
  }

  /**
   * Returns how many rows the node may have before it must ask again. An evaluation that adds too
   * many is cut short. One that only leaves too many is finished, since a search then need not tell
   * the old matches from the new.
   *
   * @param fewest the fewest rows that it has had during the evaluation at hand
   */
  long allowance(long fewest) {
    long rows = node.rows();
    peak = node.makesAll ? Math.max(peak, rows - fewest) : 0;
    if (rows > room() && !outgrowsAnyLoan(fewest)) {
      lend(Math.min(Math.max(rows - loan, loan), loanLeft()));
    }
    long room = room();
    long mostAdded = freelyAdded(fewest);
    if (fewest > 0) {
      mostAdded = Math.max(mostAdded, overdraftLeft());
    } else if (rows > mostAdded) {
      mostAdded = ceiling(mostAdded).after(node.takenPrefixes(), node.newPrefixes);
    }
    long most =
        node.makesAll ? 2 * room : Math.max(granted, Math.min(fewest + mostAdded, 2 * room));
    if (rows > most) {
      throw new Overflow(node);
    }
    full = rows > room;
    return full ? most : Math.min(most, room);
  }

  /** To double its rows takes no longer than to hand them to a search. */
  private long freelyAdded(long fewest) {
    return Math.max(fewest, limit(node.costly) + (node.borrows ? loan : 0));
  }

  /** A few large changes are no reason to leave rows that are in use, but a habit of them is. */
  private long overdraftLeft() {
    return environment.policy().isSearchOnly() ? 0 : limit(true) - overdrawn;
  }

  long sureRows() {
    return Math.max(granted, limit(node.costly) + (node.borrows ? loan + loanLeft() : 0));
  }

  /**
   * A search for matches saves much if one change ends most of them, as that of a control fact
   * does. Otherwise they mostly fire, which takes twice as long on demand if facts change
   * meanwhile. So a last join may add a look-ahead for each fact of its smallest variable.
   */
  Ceiling ceiling(long sure) {
    Policy policy = environment.policy();
    long spread =
        node.last && !policy.isSearchOnly() ? (long) policy.lookahead() * node.fewestFacts() : 0;
    return new Ceiling(sure, Math.max(sure, Math.min(spread, limit(true))));
  }

  private long limit(boolean costly) {
    return environment.policy().rowLimit(node.factsSoFar(), costly);
  }

  private long room() {
    return Math.max(granted, limit(true) + loan + 2 * peak);
  }

  private boolean outgrowsAnyLoan(long fewest) {
    return Ceiling.isDoomed(
        fewest, node.rows() - fewest, node.takenPrefixes(), node.newPrefixes, room() + loanLeft());
  }

  /**
   * Rows that an equality has paired are seldom wasted, and a search would have to fold or test
   * some others all the same. Any other join gets no loan, and so still bounds what its rule can
   * store.
   */
  private boolean isCreditable() {
    Step.Kind kind = node.step.kind();
    Pattern pattern = kind.pattern();
    return pattern == null
        || pattern.lookup().width() > 0
        || (node.borrows && (kind.computes() || !pattern.hasKeys()));
  }

  private long loanLeft() {
    if (environment.policy().isSearchOnly() || !isCreditable()) {
      return 0;
    }
    long affordable = environment.unclaimed() / Node.BYTES_PER_ROW;
    return Math.max(0, Math.min(affordable, (MOST_WITH_LOAN - 1) * limit(true) - loan));
  }

  private void lend(long rows) {
    loan += rows;
    environment.claim(rows * Node.BYTES_PER_ROW);
  }

  /** Takes note that an evaluation is over. */
  void settle(long fewest) {
    long added = node.rows() - fewest;
    overdrawn += fewest > 0 && added > Math.max(granted, freelyAdded(fewest)) ? added : 0;
    if (loan > 0 && 2 * node.rows() < limit(true)) {
      repay();
    }
  }

  /** Tells whether the node has grown to more rows than it may hold between evaluations. */
  boolean isFull() {
    full = full && node.rows() > room();
    return full;
  }

  void repay() {
    lend(-loan);
  }
}
