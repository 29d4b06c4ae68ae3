package dev.corgi.core.internal.search;

import dev.corgi.core.internal.graph.Arrival;
import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.RulePlan;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.RelationGraph;
import dev.corgi.core.internal.relation.Scan;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds the matches of some steps one at a time. Facts may change between two of them. */
public final class MatchIterator {
  /** Stands for the position of the change in a search for every match. */
  public static final int EVERY_MATCH = -1;

  /** The steps that a match may cost without counting as waste. */
  private static final int STEPS_PER_MATCH = 32;

  final Frame frame;
  final List<JoinStage> joins = new ArrayList<>();
  final ForwardPass pruning;
  final List<Stage> stages = new ArrayList<>();
  private final Environment environment;
  private final int base;
  private final int last;

  /** The stage that moves next, or one less than the base when there are no more matches. */
  private int level;

  /** The row that was followed last, of which the first positions are bound. */
  private final Row[] followed;

  private int pinned;
  private boolean nested;
  private boolean opening;
  private long validated;
  private int passes;
  private boolean hopeless;
  private long wasted;
  private long patience;

  private MatchIterator(
      RelationGraph graph, Step end, int base, Function<Frame, List<Stage>> make) {
    this.base = base;
    last = end.position();
    level = base - 1;
    environment = graph.environment();
    frame = new Frame(graph, base, last + 1);
    followed = new Row[last + 1];
    for (Stage stage : make.apply(frame)) {
      frame.stages[stage.position] = stage;
      stages.add(stage);
      JoinStage join = stage.join();
      if (join != null) {
        joins.add(join);
      }
    }
    for (JoinStage join : joins) {
      join.route = join.position == base ? null : Route.to(join, joins);
    }

    pruning = new ForwardPass(frame, stages, joins);
  }

  /** Returns a search of a relation graph's plan, or of its start, in the order of stored rows. */
  public static MatchIterator of(RelationGraph graph, RulePlan plan) {
    MatchIterator search = over(graph, plan);
    boolean backward = plan.arrival() == Arrival.REVERSED;
    for (int position = search.last; position >= search.base; position--) {
      Stage stage = search.frame.stages[position];
      stage.order = backward ? Scan.Order.BACKWARD : Scan.Order.FORWARD;
      backward ^=
          stage.reverses() ^ (position > search.base && stage.step.arrival() == Arrival.REVERSED);
    }
    return search;
  }

  private static MatchIterator over(RelationGraph graph, RulePlan plan) {
    return new MatchIterator(
        graph,
        plan.last(),
        plan.base(),
        frame -> plan.steps().stream().map(step -> Stages.create(step, frame)).toList());
  }

  /** Returns a search of the group, or else the pattern, that is inside a step. */
  static MatchIterator inside(Step step, RelationGraph graph, Scan.Order order) {
    RulePlan group = step.kind().group();
    MatchIterator search =
        group != null
            ? over(graph, group)
            : new MatchIterator(
                graph, step, step.position(), frame -> List.of(new JoinStage(step, frame)));
    search.stages.forEach(stage -> stage.order = order);
    search.nested = true;
    return search;
  }

  /** Tells whether every condition is decided by keys, so that it matters not when it is asked. */
  public boolean isKeyed() {
    for (int i = 0; i < stages.size(); i++) {
      if (!stages.get(i).isKeyed()) {
        return false;
      }
    }
    return true;
  }

  /** Has it find the matches of its time whose facts still exist, whatever their keys are now. */
  public MatchIterator ignoringUpdates() {
    frame.demand = Frame.Demand.THEN;
    return this;
  }

  /** Demands that a match has held at every time since that of the search. */
  MatchIterator continuous() {
    frame.demand = Frame.Demand.EVER_SINCE;
    return this;
  }

  /**
   * Tells whether the changes of the search's time may have made or renewed matches at a position.
   */
  public boolean isChanged(int position) {
    return !frame.stages[position].delta().isEmpty();
  }

  /**
   * Begins to look for matches of a time.
   *
   * @param changed the first position at which that time has changed them, or {@link #EVERY_MATCH}
   */
  public void start(long time, int changed) {
    start(time - 1, time, changed, null);
  }

  /**
   * Begins to look for the matches that the changes between two times have made or renewed.
   *
   * @param within by position, the only entries to try where that is known
   */
  public void start(long since, long time, int changed, @Nullable Domain @Nullable [] within) {
    frame.since = since;
    frame.time = time;
    pinned = 0;
    boolean wide = false;
    for (int position = base; position <= last; position++) {
      Stage stage = frame.stages[position];
      stage.mode =
          position > changed
              ? Stage.Mode.ANY
              : position < changed ? Stage.Mode.UNCHANGED : Stage.Mode.CHANGED;
      JoinStage join = stage.join();
      Domain known = within == null ? null : within[position];
      if (join != null && known != null) {
        join.startWithin(known);
      } else {
        stage.start();
        wide |= join != null && position < changed;
      }
    }
    List<Delta> delta = wide ? frame.stages[changed].delta() : List.of();
    if (delta.size() == 1) {
      pruning.spread(delta.get(0), frame.stages[changed]);
    }
    hopeless = false;
    for (int i = 0; i < joins.size(); i++) {
      hopeless |= joins.get(i).domain.size() == 0;
    }
    beginPatience();
    rewind();
  }

  /** Returns, by position, the versions in the match that it has moved to. The array is reused. */
  public Entry[] entries() {
    return frame.then;
  }

  /** Tells whether it meets the facts of a position from the last to the first. */
  public boolean goesBackward(int position) {
    return frame.stages[position].order == Scan.Order.BACKWARD;
  }

  private void beginPatience() {
    passes = 0;
    wasted = 0;
    patience = environment.tuning().patience() * (STEPS_PER_MATCH + pruning.price(false));
  }

  private void rewind() {
    level = hopeless ? base - 1 : base;
    opening = true;
    validated = frame.graph.now();
  }

  /** Begins to look for the present matches that extend the prefix of another frame. */
  void enter(Frame outer) {
    startAtPresent();
    frame.enter(outer, base);
    rewind();
  }

  /** Begins to look for every present match, unless it has been started at this time. */
  public void startAtPresent() {
    if (frame.time != frame.graph.now()) {
      start(frame.graph.now(), EVERY_MATCH);
    }
  }

  /** Moves to the next match. After an exception it goes on from where it was. */
  public boolean advance() {
    if (validated != frame.graph.now()) {
      validate();
    }
    long before = environment.work();
    while (level >= base) {
      Stage stage = frame.stages[level];
      if (opening) {
        stage.open();
        opening = false;
      }
      if (!stage.advance()) {
        level--;
        wasted += environment.work() - before;
        if (wasted > patience && passes < 2 && level >= base) {
          prune();
        }
        before = environment.work();
        environment.pauseIfAsked();
      } else if (level < last) {
        level++;
        opening = true;
      } else {
        wasted = Math.max(0, wasted - STEPS_PER_MATCH);
        return true;
      }
    }
    return false;
  }

  /** Returns the match that the search has moved to. */
  public Found row() {
    return (Found) frame.row(last);
  }

  /** Goes back to the first position whose value no longer holds. */
  private void validate() {
    frame.moved(base);
    if (!joins.isEmpty() && joins.get(0).allowed != null) {
      joins.forEach(join -> join.allowed = null);
      beginPatience();
    }
    for (int position = base; position < level; position++) {
      if (!frame.stages[position].stillHolds(validated)) {
        backTo(position);
      }
    }
    validated = frame.graph.now();
  }

  private void backTo(int position) {
    level = position;
    opening = false;
  }

  private void prune() {
    // What keys rule out stays so. What a test rules out may hold again after a change.
    boolean lasting =
        nested || frame.demand == Frame.Demand.THEN || (joins.size() == stages.size() && isKeyed());
    Domain[] before = joins.stream().map(join -> join.domain).toArray(Domain[]::new);
    try {
      hopeless = !pruning.run(passes == 1);
      passes++;
      long thorough = pruning.price(true);
      patience =
          thorough == pruning.price(false)
              ? Long.MAX_VALUE
              : environment.tuning().patience() * thorough;
    } finally {
      for (int i = 0; !lasting && i < before.length; i++) {
        joins.get(i).allowed = joins.get(i).domain;
        joins.get(i).domain = before[i];
      }
    }
    for (JoinStage join : joins) {
      if (join.position < level && !join.mayMatch(frame.then[join.position])) {
        backTo(join.position);
      }
    }
    level = hopeless ? base - 1 : level;
  }

  /**
   * Returns a match as it is now, or null if it no longer holds. The search must have been started
   * at the present time.
   *
   * @param since a time at which it held
   */
  public @Nullable Found follow(Found match, long since) {

    for (pinned = sharedWith(match); pinned <= last; pinned++) {
      followed[pinned] = match.at(pinned);
      if (!frame.stages[pinned].pin((Found) followed[pinned], since)) {
        return null;
      }
    }
    return row();
  }

  /** Matches that were found together share their start, which need be followed only once. */
  private int sharedWith(Row match) {
    int position = 0;
    while (position < pinned && followed[position] == match.at(position)) {
      position++;
    }
    return position;
  }
}
