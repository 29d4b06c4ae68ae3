package dev.corgi.core.internal.run;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.Pattern;
import dev.corgi.core.internal.graph.Score;
import dev.corgi.core.internal.graph.Searchability;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.network.Agenda;
import dev.corgi.core.internal.network.ConflictSet;
import dev.corgi.core.internal.network.Node;
import dev.corgi.core.internal.network.PatternNode;
import dev.corgi.core.internal.store.StagedChanges;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides which nodes of one rule are searched. Whatever it decides gives the same matches in the
 * same order, so it goes by estimates. What may be searched is each step's {@link Searchability}.
 */
public final class RunPlanner {
  /** What setting up a search costs, in facts copied. */
  private static final int SETTING_UP = 32;

  /**
   * A match that is found when it is asked for, and then let go, costs this share of a stored one.
   */
  private static final double LAZY_SHARE = 1.0 / 16;

  /** A rule stores very many rows if it has this many times the limit. */
  static final int VERY_MANY = 10;

  /** Rows are near the limit if this many times as many would pass it. */
  private static final int NEAR = 4;

  private final Environment environment;
  private final Agenda agenda;
  private final Node[] nodes;

  /**
   * By node, the end of the chain that a first batch from there would take, or 0 if there is none.
   */
  private int @Nullable [] batchEnds;

  /** By node, the rows that it must expect before a run is tried again. */
  private double @Nullable [] nextTry;

  /** A node whose changes have kept a run from beginning, which it may once they are taken. */
  private int postponed = -1;

  private boolean trustsKeys = true;
  private boolean searched;

  /** Whether a run has ended because changes renewed its rows faster than it could find them. */
  private boolean outrun;

  private Fate lastBatch = Fate.NONE;

  /** What has become of the last batch. */
  private enum Fate {
    /** The rule has not been evaluated yet. */
    NONE,
    UNKNOWN,
    DISSOLVED,
    REPLAYED
  }

  /** A run, with about how many rows would leave it, and how many its nodes would store. */
  private record Choice(RunShape shape, double drained, double stored) {}

  /** Plans for the nodes of a rule, each of which comes after those that it reads. */
  public RunPlanner(Environment environment, Agenda agenda, Node[] nodes) {
    this.environment = environment;
    this.agenda = agenda;
    this.nodes = nodes;
  }

  private int batchEnd(int from) {
    batchEnds = batchEnds != null ? batchEnds : findBatchEnds(nodes);
    return batchEnds[from];
  }

  private static int[] findBatchEnds(Node[] nodes) {
    int[] batchEnds = new int[nodes.length];
    for (int i = nodes.length - 1, end = nodes.length; i >= 0; i--) {
      Step step = nodes[i].step();
      boolean counted =
          i + 1 < nodes.length && nodes[i + 1].step().kind().counts() && step.kind().joins();
      end = !nodes[i].searchability().allowsFirstBatch() ? 0 : counted ? i + 1 : end;
      batchEnds[i] = end == nodes.length || nodes[i].opensGroup() ? end : 0;
      end = nodes[i].opensGroup() ? 0 : end;
    }
    return batchEnds;
  }

  /** Tells whether any of the rule's joins has been searched. */
  public boolean hasSearched() {
    return searched;
  }

  /** Forgets what it has learnt of the rule's facts. */
  public void reset() {
    nextTry = null;
    postponed = -1;
    lastBatch = Fate.NONE;
  }

  /** Has a run take over from a node that is about to be evaluated, if that looks better. */
  public void consider(int index) {
    if (!(nodes[index] instanceof PatternNode node)
        || (node.prefixes().isEmpty() && node.facts().isEmpty())
        || hasFewRows(index)
        || node.searchability() == Searchability.NONE) {
      return;
    }
    StagedChanges prefixes = node.prefixes();
    boolean allNew = prefixes.inserts.size() > 0 && prefixes.inserts.size() == prefixes.live();
    if (allNew && batchEnd(index) > 0 && isPromising(index, true) && tryFirstBatch(index)) {
      return;
    }
    long lookahead = environment.policy().lookahead();
    if (!node.joins()) {
      if (prefixes.live() > VERY_MANY * lookahead
          && index > 0
          && wouldGainFromAnyOrder(node, nodes[index - 1])) {
        agenda.storesForOrder();
      }
    } else if ((double) prefixes.live() * node.factCount() > lookahead) {
      if (allNew && node.conditions().indexed() > 0 && node.rows() == 0) {
        // With its facts filed, it knows how many have each key.
        node.evaluateAllButInserts();
      }
      tryFollowing(index, true);
    }
  }

  /** Tells whether even a cross product from a node on would be too small for any search. */
  private boolean hasFewRows(int from) {
    double few = Math.min(environment.policy().lookahead(), odds() * SETTING_UP);
    double rows = nodes[from].prefixes().live();
    double work = 0;
    for (int i = from; i < nodes.length && work < few; i++) {
      rows *= nodes[i] instanceof PatternNode node && node.joins() ? node.factCount() : 1;
      work += rows;
    }
    return work < few;
  }

  /** Returns how many times the work of copying its keys a first batch must promise to save. */
  private double odds() {
    double gamble = environment.tuning().gamble();
    return lastBatch == Fate.DISSOLVED ? gamble / 8 : gamble;
  }

  /** Takes note that the rule's nodes have all been evaluated. */
  public void afterEvaluation() {
    lastBatch = lastBatch == Fate.NONE ? Fate.UNKNOWN : lastBatch;
    int index = postponed;
    postponed = -1;
    if (index >= 0 && nodes[index].substitute() == null) {
      tryFollowing(index, false);
    }
  }

  private boolean wouldGainFromAnyOrder(PatternNode exists, Node before) {
    return exists.keepsOrder()
        && before.searchability() == Searchability.KEYED_JOIN
        && exists.prefixes().live() > VERY_MANY * limitOf(before);
  }

  private long limitOf(Node node) {
    return environment.policy().rowLimit(node.factsSoFar());
  }

  /**
   * Tells whether storing a first batch looks dearer than copying the keys of its facts.
   *
   * @param hopeful whether facts that are not filed yet may all have one key
   */
  private boolean isPromising(int from, boolean hopeful) {
    double rows = nodes[from].prefixes().inserts.size();
    double facts = rows + SETTING_UP;
    double work = 0;
    boolean lasts = true;
    for (int i = from; i < batchEnd(from); i++) {
      PatternNode node = (PatternNode) nodes[i];
      lasts &= canFollow(node);
      facts += node.isLookup() ? 0 : node.factCount();
      double candidates = hopeful ? node.mostCandidates() : node.candidates();
      work += rows * (node.joins() ? candidates : 1);
      rows *= node.joins() ? candidates * node.selectivity() : 1;
    }
    // A batch within the limit mostly fires whole, unless its first facts come and go in a loop.
    // One that a change would force into the nodes must promise more.
    long limit =
        Math.max(
            limitOf(nodes[batchEnd(from) - 1]),
            lasts ? 0 : VERY_MANY * (long) environment.policy().lookahead());
    if ((lastBatch == Fate.NONE || lastBatch == Fate.REPLAYED) && odds() > 0 && work <= limit) {
      return false;
    }
    return work >= odds() * facts;
  }

  private boolean tryFirstBatch(int from) {
    int end = batchEnd(from);
    boolean counts = end < nodes.length;
    Score score = !counts && from == 0 ? agenda.score() : null;
    if (!counts && score == null && agenda.isEager()) {
      return false;
    }
    List<PatternNode> chain = new ArrayList<>();
    for (int i = from; i < end; i++) {
      if (nodes[i].propagator().takers() > 1 || nodes[i].substitute() != null) {
        return false;
      }
      chain.add((PatternNode) nodes[i]);
    }
    // Nothing is left of earlier rows, so this is what one pass would do before the new ones.
    chain.get(0).evaluateAllButInserts();
    chain.subList(1, chain.size()).forEach(Node::evaluate);
    if (!counts
        && nodes[end - 1].propagator().firstTaker().reader() instanceof ConflictSet matches) {
      matches.evaluate();
      score = score != null && agenda.isRankReset() ? score : null;
    }
    if (!isPromising(from, false) || (!counts && score == null && agenda.isEager())) {
      return false;
    }
    for (boolean trusting : new boolean[] {true, false}) {
      if (suitsFirstBatch(chain, trusting, counts || score != null)
          && new JoinRun(this, new RunLayout(environment, RunShape.chain(chain), true, trusting))
              .beginFirstBatch(score)) {
        noteSearch(chain);
        return true;
      }
    }
    return false;
  }

  /**
   * Tells whether a lazy batch is the best for a chain. It is not if a run could narrow its rows
   * and last, or if its bit matrices would ask about as many pairs as the nodes would.
   */
  private boolean suitsFirstBatch(List<PatternNode> chain, boolean trusting, boolean endsAtChange) {
    double pairs = 0;
    double most = chain.get(0).prefixes().live();
    double largest = most;
    boolean hasChoice = false;
    boolean many = false;
    for (PatternNode node : chain) {
      Pattern pattern = node.pattern();
      int keys = trusting || !node.joins() ? pattern.leadingKeys() : pattern.lookup().width();
      hasChoice |= keys < pattern.leadingKeys();
      pairs += keys < pattern.conditions().size() ? largest * node.factCount() : 0;
      largest = Math.max(largest, node.joins() ? node.factCount() : 0);
      most *= node.joins() ? Math.max(1, node.candidates()) : 1;
      many |= most > limitOf(node);
    }
    int saving = environment.tuning().saving();
    if (!trusting && !hasChoice) {
      return false;
    } else if (environment.tuning().gamble() == 0 && saving == 0) {
      return true;
    }
    boolean suffices =
        pairs == 0 && (!many || lastBatch == Fate.DISSOLVED || (!endsAtChange && canFollow(chain)));
    if (suffices && chain.stream().noneMatch(PatternNode::mayPruneMost)) {
      return true;
    }
    List<RowEstimate> estimates = RowEstimate.along(chain, environment);
    if (isBestPruned(chain, estimates)) {
      return false;
    } else if (suffices) {
      return true;
    }
    double peak = 0;
    double tests = 0;
    for (int i = 0; i < estimates.size(); i++) {
      PatternNode node = chain.get(i);
      RowEstimate estimate = estimates.get(i);
      if (peak > 0
          && (canFollow(node) || node.searchability().endsRun())
          && saving * estimate.rows() < peak
          && (node.joins() || !endsAtChange)) {
        return false;
      }
      boolean grows = estimate.rows() > limitOf(node) && estimate.isDense();
      peak = canFollow(node) ? Math.max(peak, grows ? estimate.rows() : 0) : 0;
      tests += estimate.tests();
    }
    return !estimates.isEmpty() && saving * pairs <= tests;
  }

  /** Tells whether the nodes' own indexes leave so few rows that a search has nothing to save. */
  private boolean isBestPruned(List<PatternNode> chain, List<RowEstimate> estimates) {
    boolean prunes = false;
    for (int i = 0; i < estimates.size(); i++) {
      if (estimates.get(i).rows() > limitOf(chain.get(i))) {
        return false;
      }
      prunes |=
          chain.get(i).mayPruneMost() && !(chain.get(i).joins() && estimates.get(i).isDense());
    }
    return prunes;
  }

  /** Tells whether a run can follow changes through all of some nodes. */
  static boolean canFollow(List<PatternNode> chain) {
    for (PatternNode node : chain) {
      if (!canFollow(node)) {
        return false;
      }
    }
    return true;
  }

  private static boolean canFollow(PatternNode node) {
    Searchability searchability = node.searchability();
    return searchability == Searchability.KEYED_JOIN
        || (searchability == Searchability.KEYED_EXISTS
            && !node.keepsOrder()
            && hasOneEnd(node)
            && node.pattern().lookup().agrees());
  }

  /**
   * A row that a {@code not} ends for one rule, and lets pass again before another is evaluated,
   * fires again for both. No version of a fact would tell that.
   */
  private static boolean hasOneEnd(Node node) {
    return node.propagator().takers() == 1
        && (!(node.propagator().firstTaker().reader() instanceof PatternNode next)
            || hasOneEnd(next));
  }

  /** Tells whether a chain that could be followed has a join with rows near or past the limit. */
  boolean isWorthFollowing(List<PatternNode> chain, Supplier<List<RowEstimate>> estimator) {
    double most = chain.get(0).prefixes().live();
    for (PatternNode node : chain) {
      most *= node.joins() ? Math.max(1, node.factCount()) : 1;
    }
    List<RowEstimate> estimates =
        most > environment.policy().lookahead() ? estimator.get() : List.of();
    boolean many = false;
    for (int i = 0; i < estimates.size(); i++) {
      // A replay would make a batch just short of the limit cost twice.
      many |= NEAR * estimates.get(i).rows() > limitOf(chain.get(i));
      if (!many
          && i + 1 < estimates.size()
          && chain.get(i).joins()
          && isTooSparse(estimates.get(i))) {
        return false;
      }
    }
    if (many) {
      agenda.searched();
    }
    return many;
  }

  private boolean isTooSparse(RowEstimate estimate) {
    return !estimate.isDense() && environment.tuning().saving() > 0;
  }

  private void tryFollowing(int index, boolean mayPostpone) {
    PatternNode node = (PatternNode) nodes[index];
    double expected = Math.max(node.rows(), node.prefixes().live() * node.candidates());
    if (expected <= limitOf(node)
        || (nextTry != null && expected < nextTry[index])
        || !canFollow(node)) {
      return;
    }
    nextTry = nextTry != null ? nextTry : new double[nodes.length];
    nextTry[index] = 2 * expected;
    Choice choice;
    try {
      choice = choose(node);
    } catch (RuntimeException e) {
      environment.putOff(e, () -> choose(node));
      return;
    }
    if (choice == null || environment.tuning().saving() * choice.drained > choice.stored) {
      return;
    }
    if (hasPassedAllOn(choice.shape)
        && new JoinRun(this, new RunLayout(environment, choice.shape, false, trustsKeys))
            .beginFollowing()) {
      searched = true;
      agenda.searched();
    } else if (mayPostpone) {
      postponed = index;
      nextTry[index] = 0;
    }
  }

  private @Nullable Choice choose(PatternNode first) {
    RowEstimate estimate = RowEstimate.before(first).through(first);
    return estimate.rows() > limitOf(first) ? choose(first, estimate) : null;
  }

  /** Chooses how far a run goes on from a node: through each taker that makes it store less. */
  private Choice choose(PatternNode node, RowEstimate estimate) {
    List<RunShape> inner = new ArrayList<>();
    double drained = 0;
    double stored = 0;
    boolean goesOn = canFollow(node) && (!node.joins() || !isTooSparse(estimate));
    for (StagedChanges input : node.propagator().inputs()) {
      stored += estimate.rows();
      Choice next =
          goesOn && input.reader() instanceof PatternNode taker && canJoin(taker)
              ? choose(taker, estimate.through(taker))
              : null;
      if (next != null
          && environment.tuning().saving() * next.drained <= next.stored + estimate.rows()) {
        inner.add(next.shape);
        drained += next.drained;
        stored += next.stored;
      } else {
        boolean lazy =
            canFollow(node)
                && input.reader() instanceof ConflictSet matches
                && gainsFromWaiting(matches, estimate);
        // A join with tests is handed every row that its keys give, and then drops most.
        double found = node.searchability().endsRun() ? estimate.tests() : estimate.rows();
        drained += found * (lazy ? LAZY_SHARE : 1);
      }
    }
    return new Choice(new RunShape(node, inner), drained, stored);
  }

  /** Tells whether matches are best not made until they fire: most never do, or they do not fit. */
  private boolean gainsFromWaiting(ConflictSet matches, RowEstimate estimate) {
    int made = matches.input().live();
    boolean mostFire =
        made >= BreakEven.FEW_ROWS
            && made > environment.tuning().saving() * (long) matches.waiting()
            && environment.tuning().saving() > 0;
    return !matches.agenda().isEager()
        && (!(outrun || mostFire) || !RowEstimate.fit(estimate.rows(), environment));
  }

  private static boolean canJoin(PatternNode node) {
    if (node.substitute() != null || node.opensGroup()) {
      return false;
    }
    // What is asked of the live facts is asked at the evaluation of one output.
    return node.searchability().endsRun()
        ? new RunShape(node, List.of()).exits().size() == 1
        : canFollow(node);
  }

  private static boolean hasPassedAllOn(RunShape shape) {
    return shape.node().propagator().inputs().stream().allMatch(StagedChanges::isEmpty)
        && shape.inner().stream().allMatch(RunPlanner::hasPassedAllOn);
  }

  private void noteSearch(List<PatternNode> chain) {
    searched = true;
    double most = chain.get(0).prefixes().live();
    for (PatternNode node : chain) {
      most *= node.joins() ? node.candidates() * node.selectivity() : 1;
      if (most > limitOf(node)) {
        agenda.searched();
        return;
      }
    }
  }

  void dissolved() {
    lastBatch = Fate.DISSOLVED;
  }

  void replayed() {
    lastBatch = Fate.REPLAYED;
  }

  void brokeEven() {
    outrun = true;
  }

  /** Takes note that a run is ending at a key that only its condition can judge. */
  void metOddKey() {
    nextTry = trustsKeys ? null : nextTry;
    trustsKeys = false;
  }

  void foundStale(Key key) {
    agenda.foundStale(key);
  }
}
