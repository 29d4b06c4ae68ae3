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
 * @param stepwise whether the rules fire after each change, or after each round of them
 */
record Race(Program program, KieBase base, boolean skewed, boolean stepwise) {
  /** The times at one size. A run that the watchdog ended counts as its limit. */
  record Lap(int facts, double phreak, double corgi) {
    double ratio() {
      return phreak / corgi;
    }
  }

  private static final int FEWEST_FACTS = 24;
  private static final int MOST_FACTS = 6144;
  private static final int LIMIT_SECONDS = 2;

  /** Returns the most facts, by doubling, at which Phreak should stay within some milliseconds. */
  int sizeWithin(double millis) {
    int facts = FEWEST_FACTS;
    time(Sessions.PHREAK, facts / 2);
    double before = time(Sessions.PHREAK, facts / 2);
    for (; facts < MOST_FACTS; facts *= 2) {
      double now = time(Sessions.PHREAK, facts);
      if (nextAfter(before, now) > millis) {
        // A first run at a size often pays for compiling.
        now = Math.min(now, time(Sessions.PHREAK, facts));
      }
      if (nextAfter(before, now) > millis) {
        break;
      }
      before = now;
    }
    return facts;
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
          laps.add(new Lap(facts, phreak, 1000.0 * LIMIT_SECONDS));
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
    return Watchdog.run(LIMIT_SECONDS, () -> run(settings, facts));
  }

  private double run(Settings settings, int count) {
    KieSession session = Corgi.newKieSession(base, settings);
    try {
      Tracker tracker = new Tracker(program.sized(count, skewed ? 0 : count), session, false);
      session.setGlobal("t", tracker);
      Random random = new Random(count);
      List<Item> facts = new ArrayList<>();
      for (int id = 0; id < count; id++) {
        facts.add(tracker.create(id % 3, id, random.nextInt(1_000_000)));
      }
      long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
      EntryPoint stream = session.getEntryPoint("stream");
      for (Item fact : facts) {
        (stream != null && fact.getId() % 4 == 3 ? stream : session).insert(fact);
        fire(session, stepwise);
      }
      fire(session, true);
      for (int round = 0; round < 2; round++) {
        for (int n = count / 4; n > 0; n--) {
          edit(session, tracker, facts.get(random.nextInt(count)), random.nextInt(4));
          fire(session, stepwise);
        }
        fire(session, true);
      }
      return (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / 1e6;
    } finally {
      session.dispose();
    }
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
        .formatted(
            program.compiler(),
            skewed ? "skewed" : "uniform",
            stepwise ? "one change at a time" : "in bulk",
            program.range());
  }
}
