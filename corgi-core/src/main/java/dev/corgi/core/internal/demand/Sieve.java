package dev.corgi.core.internal.demand;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.World;
import dev.corgi.core.internal.search.Combinations;
import dev.corgi.core.internal.search.Found;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A queue of matches that had to be found at their evaluation. Those that differ only in their last
 * fact share one object, and where they are many each takes one bit.
 */
final class Sieve {
  private static final int BYTES_PER_RUN = 112;

  /** What a member costs that has no place in a roster. */
  private static final int BYTES_PER_MEMBER = 12;

  private final World world;
  private final Combinations combinations;
  private final Deque<Run> runs = new ArrayDeque<>();

  /** The runs that have a fact, in their order, but for those that have it through a roster. */
  private final Map<Entry, Deque<Run>> byFact = new IdentityHashMap<>();

  private final Deque<Roster> rosters = new ArrayDeque<>();

  // The run that is being collected.
  private final List<Entry> members = new ArrayList<>();
  private Entry[] first = {};
  private long time;

  // What has changed since the matches were last checked.
  private final Set<Entry> changed = new LinkedHashSet<>();
  private boolean allChanged;

  private long bytes;
  private boolean full;

  /** The last variable's facts at one time, which runs with many members share. */
  private record Roster(
      long time, List<Entry> facts, Map<Entry, Integer> places, Deque<Run> runs) {}

  /**
   * The matches of one batch and one prefix.
   *
   * @param facts those of any one of them
   * @param waiting the places among the choices of the last facts that wait
   */
  private record Run(
      long time, Entry[] facts, List<Entry> choices, BitSet waiting, boolean shares) {
    Entry[] with(int place) {
      facts[facts.length - 1] = choices.get(place);
      return facts;
    }

    Stream<Entry> indexed() {
      return Stream.concat(
          Arrays.stream(facts, 0, facts.length - 1), shares ? Stream.empty() : choices.stream());
    }

    long bytes() {
      return BYTES_PER_RUN
          + (shares ? choices.size() / Byte.SIZE : (long) choices.size() * BYTES_PER_MEMBER);
    }
  }

  Sieve(World world) {
    this.world = world;
    combinations = new Combinations(world);
  }

  /** Adds a match. {@link #seal} must follow before the facts change. */
  void add(Found match, long batch) {
    Entry[] facts = combinations.factsOf(match);
    int last = facts.length - 1;
    if (members.isEmpty() || batch != time || !Arrays.equals(facts, 0, last, first, 0, last)) {
      seal();
      first = facts;
      time = batch;
    }
    members.add(facts[last]);
  }

  /** Ends the run that is being collected. */
  void seal() {
    if (members.isEmpty()) {
      return;
    }
    boolean many = (long) members.size() * BYTES_PER_MEMBER > combinations.choices() / Byte.SIZE;
    Run run = many ? sharedRun() : null;
    if (run == null) {
      BitSet all = new BitSet(members.size());
      all.set(0, members.size());
      run = new Run(time, first, List.copyOf(members), all, false);
    }
    members.clear();
    runs.add(run);
    for (Entry fact : run.indexed().toList()) {
      byFact.computeIfAbsent(fact, key -> new ArrayDeque<>(1)).add(run);
    }
    claim(run.bytes());
  }

  /** Returns null if the members are not in the order of the present facts. */
  private @Nullable Run sharedRun() {
    Roster roster = rosters.peekLast();
    if (roster == null || roster.time != world.now()) {
      roster =
          new Roster(
              world.now(), combinations.listChoices(), new IdentityHashMap<>(), new ArrayDeque<>());
      for (Entry fact : roster.facts) {
        roster.places.put(fact, roster.places.size());
      }
    }
    BitSet places = new BitSet(roster.facts.size());
    for (Entry member : members) {
      int place = roster.places.getOrDefault(member, -1);
      if (place < places.length()) {
        return null;
      }
      places.set(place);
    }
    if (roster.runs.isEmpty()) {
      rosters.add(roster);
    }
    roster.runs.add(new Run(time, first, roster.facts, places, true));
    return roster.runs.getLast();
  }

  private void claim(long more) {
    bytes += more;
    full =
        !world.environment().claim(more) && runs.size() > world.environment().policy().lookahead();
  }

  /** Tells whether it has used up the budget. */
  boolean isFull() {
    return full;
  }

  /** Takes note that a fact has changed or, with null, that any match may have ended. */
  void suspect(@Nullable Entry fact) {
    if (!runs.isEmpty()) {
      allChanged |= fact == null;
      if (fact != null) {
        changed.add(fact.origin());
      }
    }
  }

  /** Drops the matches that have ended since a time. After an exception it can be called again. */
  void settle(long since) {
    if (allChanged) {
      runs.forEach(run -> check(run, 0, run.choices.size(), since));
    } else {
      changed.forEach(fact -> check(fact, since));
    }
    allChanged = false;
    changed.clear();
  }

  private void check(Entry fact, long since) {
    for (Run run : byFact.getOrDefault(fact, new ArrayDeque<>(0))) {
      int place = run.shares ? -1 : run.choices.indexOf(fact);
      check(run, Math.max(0, place), place < 0 ? run.choices.size() : place + 1, since);
    }
    for (Roster roster : rosters) {
      Integer place = roster.places.get(fact);
      if (place != null) {
        roster.runs.forEach(run -> check(run, place, place + 1, since));
      }
    }
  }

  private void check(Run run, int from, int to, long since) {
    for (int place = run.waiting.nextSetBit(from);
        place >= 0 && place < to;
        place = run.waiting.nextSetBit(place + 1)) {
      run.waiting.set(place, combinations.stillMatch(run.with(place), since));
    }
  }

  /** Returns the batch of the next match, or {@link Long#MAX_VALUE} if none waits. */
  long oldest() {
    while (!runs.isEmpty() && runs.getFirst().waiting.isEmpty()) {
      drop(runs.removeFirst());
    }
    return runs.isEmpty() ? Long.MAX_VALUE : runs.getFirst().time;
  }

  private void drop(Run run) {
    for (Entry fact : run.indexed().toList()) {
      Deque<Run> others = requireNonNull(byFact.get(fact));
      others.removeFirst();
      if (others.isEmpty()) {
        byFact.remove(fact);
      }
    }
    if (run.shares) {
      rosters.getFirst().runs.removeFirst();
      if (rosters.getFirst().runs.isEmpty()) {
        rosters.removeFirst();
      }
    }
    claim(-run.bytes());
  }

  /**
   * Takes the next match, after {@link #oldest} has said that there is one.
   *
   * @return null if an evaluation that is unfinished has deleted one of its facts
   */
  @Nullable Found poll() {
    Run run = runs.getFirst();
    int place = run.waiting.nextSetBit(0);
    run.waiting.clear(place);
    Entry[] facts = run.with(place);
    for (Entry fact : facts) {
      if (fact.latest() == null) {
        return null;
      }
    }
    return combinations.matchOf(facts);
  }

  void clear() {
    runs.clear();
    byFact.clear();
    rosters.clear();
    claim(-bytes);
  }
}
