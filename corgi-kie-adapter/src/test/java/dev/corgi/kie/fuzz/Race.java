package dev.corgi.kie.fuzz;

import dev.corgi.kie.Corgi;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.AgendaGroup;
import org.kie.api.runtime.rule.EntryPoint;
import org.kie.api.runtime.rule.FactHandle;

/**
 * One rule under one load, timed on both matchers. Times are those of the processor for one thread,
 * in milliseconds, so they leave out other programs and the garbage collector.
 *
 * @param skewed whether one key holds every fact
 */
record Race(Program program, KieBase base, boolean skewed, Load load) {
  /** When the rules fire. */
  enum Load {
    IN_BULK("in bulk"),
    STEPWISE("one change at a time"),
    /** Only the changes are timed, since the load would hide what one costs. */
    LOAD_THEN_CHANGES("single changes after a large load");

    private final String text;

    Load(String text) {
      this.text = text;
    }
  }

  /** The times at one size. A run that the watchdog ended counts as its limit. */
  record Lap(int facts, double phreak, double corgi) {
    double ratio() {
      return phreak / corgi;
    }
  }

  private static final int FEWEST_FACTS = 24;
  private static final int MOST_FACTS = 6144;
  private static final int LIMIT_SECONDS = 2;
  private static final int MOST_FACTS_LOADED = 16 * MOST_FACTS;
  private static final int LIMIT_SECONDS_LOADED = 10;
  private static final int SINGLE_CHANGES = 200;

  /**
   * The times of one run.
   *
   * @param timed the part that is compared
   */
  private record Times(double whole, double timed) {}

  /** Returns the most facts, by doubling, at which Phreak should stay within some milliseconds. */
  int sizeWithin(double millis) {
    int facts = FEWEST_FACTS;
    int most = load == Load.LOAD_THEN_CHANGES ? MOST_FACTS_LOADED : MOST_FACTS;
    wholeOnPhreak(facts / 2);
    double before = wholeOnPhreak(facts / 2);
    for (; facts < most; facts *= 2) {
      double now = wholeOnPhreak(facts);
      if (nextAfter(before, now) > millis) {
        // A first run at a size often pays for compiling.
        now = Math.min(now, wholeOnPhreak(facts));
      }
      if (nextAfter(before, now) > millis) {
        break;
      }
      before = now;
    }
    return facts;
  }

  private double wholeOnPhreak(int facts) {
    return Watchdog.run(limitSeconds(), () -> run(Sessions.PHREAK, facts)).whole;
  }

  private int limitSeconds() {
    return load == Load.LOAD_THEN_CHANGES ? LIMIT_SECONDS_LOADED : LIMIT_SECONDS;
  }

  private static double nextAfter(double before, double now) {
    return now * Math.max(2, now / before);
  }

  /**
   * Times a sixteenth, a quarter and all of some facts, or less far apart where they are few.
   *
   * @param summary makes one lap of the turns at one size
   */
  List<Lap> laps(int most, int turns, Function<List<Lap>, Lap> summary) {
    int step = most >= 16 * FEWEST_FACTS ? 4 : 2;
    List<Lap> laps = new ArrayList<>();
    for (int facts = most / step / step; facts <= most; facts *= step) {
      List<Lap> pairs = new ArrayList<>();
      for (int turn = 0; turn < turns; turn++) {
        double phreak = time(Sessions.PHREAK, facts);
        try {
          pairs.add(new Lap(facts, phreak, time(Sessions.CORGI, facts)));
        } catch (Watchdog.Overrun tooSlow) {
          laps.add(new Lap(facts, phreak, 1000.0 * limitSeconds()));
          return laps;
        }
      }
      laps.add(summary.apply(pairs));
    }
    return laps;
  }

  /** Returns each matcher's best time, which is all that a few cold turns can tell. */
  static Lap best(List<Lap> turns) {
    return new Lap(
        turns.get(0).facts(),
        turns.stream().mapToDouble(Lap::phreak).min().orElseThrow(),
        turns.stream().mapToDouble(Lap::corgi).min().orElseThrow());
  }

  /**
   * Returns the turn with the median ratio in the later half. A machine's speed drifts, so of many
   * turns the best two would come from different moments.
   */
  static Lap median(List<Lap> turns) {
    List<Lap> later =
        turns.stream()
            .skip(turns.size() / 2)
            .sorted(Comparator.comparingDouble(Lap::ratio))
            .toList();
    return later.get((later.size() - 1) / 2);
  }

  /** Runs the load once. */
  double time(Settings settings, int facts) {
    return Watchdog.run(limitSeconds(), () -> run(settings, facts)).timed;
  }

  private Times run(Settings settings, int count) {
    KieSession session = Corgi.newKieSession(base, settings);
    try {
      Tracker tracker = new Tracker(program.sized(count, skewed ? 0 : count), session, false);
      session.setGlobal("t", tracker);
      Random random = new Random(count);
      List<Item> facts = new ArrayList<>();
      for (int id = 0; id < count; id++) {
        facts.add(tracker.create(id % 3, id, random.nextInt(1_000_000)));
      }
      double start = millisSoFar();
      EntryPoint stream = session.getEntryPoint("stream");
      for (Item fact : facts) {
        (stream != null && fact.getId() % 4 == 3 ? stream : session).insert(fact);
        fire(session, load == Load.STEPWISE);
      }
      fire(session, true);
      boolean afterLoad = load == Load.LOAD_THEN_CHANGES;
      double timedFrom = afterLoad ? millisSoFar() : start;
      for (int round = 0; round < 2; round++) {
        for (int n = afterLoad ? SINGLE_CHANGES / 2 : count / 4; n > 0; n--) {
          edit(session, tracker, facts.get(random.nextInt(count)), random.nextInt(4));
          fire(session, load != Load.IN_BULK);
        }
        fire(session, true);
      }
      double end = millisSoFar();
      return new Times(end - start, end - timedFrom);
    } finally {
      session.dispose();
    }
  }

  private static double millisSoFar() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e6;
  }

  private static void edit(KieSession session, Tracker tracker, Item fact, int choice) {
    FactHandle handle = session.getFactHandle(fact);
    if (handle == null) {
      session.insert(fact);
    } else if (choice == 0) {
      session.delete(handle);
    } else if (choice == 1) {
      fact.setJ(tracker.next(fact.getJ()));
      session.update(handle, fact, "j");
    } else {
      fact.setI(tracker.next(fact.getI()));
      session.update(handle, fact, "i");
    }
  }

  private static void fire(KieSession session, boolean now) {
    if (now) {
      Optional.ofNullable(session.getAgenda().getAgendaGroup("g")).ifPresent(AgendaGroup::setFocus);
      session.fireAllRules();
    }
  }

  @Override
  public String toString() {
    return "%s, %s keys, %s, range %d"
        .formatted(program.compiler(), skewed ? "skewed" : "uniform", load.text, program.range());
  }
}
