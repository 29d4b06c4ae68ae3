package dev.corgi.kie.fuzz;

import static dev.corgi.kie.fuzz.Difference.entry;
import static dev.corgi.kie.fuzz.Difference.mismatch;

import dev.corgi.kie.Sessions;
import dev.corgi.kie.fuzz.Verdict.Outcome;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.kie.api.KieBase;

/**
 * Runs a program on Phreak and under each {@link Variant}, and comes to a {@link Verdict}.
 *
 * <p>An ordered variant must give Phreak's trace. In the others one rule may fire its matches in
 * another order, and then the sets of all matches pending at that point must be equal. The tunings
 * of a variant must give one and the same trace. Where stock Drools throws, the steps before count.
 */
final class Judge {
  private static final int WHOLE = Integer.MAX_VALUE;
  private static final int PHREAK_SECONDS = 2;
  private static final int CORGI_SECONDS = 20;
  private static final int MOST_FACTS_VERIFIED = 40;

  private final Program program;
  private final KieBase base;
  private final boolean unannounced;

  /** Phreak answers a call by walking a hash table of facts, so its order is no standard. */
  private final boolean callsQueries;

  private Outcome worst = Outcome.AGREES;
  private String why = "";

  Judge(Program program, KieBase base) {
    this.program = program;
    this.base = base;
    callsQueries = Extras.callsQueries(program.drl());
    unannounced =
        program.drl().contains("changeSilently")
            || program.script().stream().anyMatch(op -> op.kind() == Program.Kind.CHANGE_SILENTLY);
  }

  Verdict verdict() {
    Tracker phreak;
    try {
      phreak = onPhreak(base, WHOLE).tracker;
    } catch (RuntimeException crashOfStockDrools) {
      if (crashOfStockDrools instanceof Execution.Crash crash) {
        List<Program.Op> before = program.script().subList(0, crash.step);
        if (before.stream().anyMatch(op -> op.kind() == Program.Kind.FIRE)) {
          return new Judge(program.with(program.rules(), before), base).verdict();
        }
      }
      return new Verdict(
          Outcome.SKIPPED, describe(crashOfStockDrools), Difference.NONE, Difference.NONE);
    }
    Difference stored = judge(Variant.STORED, phreak);
    Difference onDemand = judge(Variant.ON_DEMAND, phreak);
    judge(Variant.RETURNING, phreak);
    // Nested loops read live values, which pending matches rightly ignore.
    if (program.facts() <= MOST_FACTS_VERIFIED && !unannounced) {
      judge(Variant.VERIFIED, phreak);
    }
    return new Verdict(worst, why, stored, onDemand);
  }

  /** Compares the first of some tunings with Phreak, and the others with the first. */
  private Difference judge(List<Variant> tunings, Tracker phreak) {
    Variant variant = tunings.get(0);
    try {
      Tracker first = onCorgi(variant, WHOLE).tracker;
      Difference difference = excuse(compare(base, phreak, variant, first), variant, first);
      if (demandsOrder(variant) || difference.outcome() != Outcome.ORDER) {
        find(difference.outcome(), variant, difference.why());
      }
      for (Variant tuning : tunings.subList(1, tunings.size())) {
        variant = tuning;
        Tracker other = onCorgi(tuning, WHOLE).tracker;
        demandEqual(first.log, other.log, tuning);
        demandEqual(first.notes, other.notes, tuning);
      }
      return difference;
    } catch (RuntimeException e) {
      find(Outcome.CRASH, variant, describe(e));
      return Difference.NONE;
    }
  }

  private static String describe(Throwable thrown) {
    return thrown.getCause() != null
        ? describe(thrown.getCause())
        : thrown + " at " + Arrays.stream(thrown.getStackTrace()).limit(8).toList();
  }

  private boolean demandsOrder(Variant variant) {
    return variant.ordered() && !callsQueries;
  }

  private void demandEqual(List<?> usual, List<?> tuned, Variant tuning) {
    int at = mismatch(usual, tuned);
    if (at >= 0) {
      find(Outcome.TUNING, tuning, "has " + entry(tuned, at) + " in place of " + entry(usual, at));
    }
  }

  private void find(Outcome outcome, Variant variant, String what) {
    if (outcome.compareTo(worst) > 0) {
      worst = outcome;
      why = variant.name() + ": " + what;
    }
  }

  /** Blames a difference in the matches on an unannounced change or on Phreak, where that holds. */
  private Difference excuse(Difference difference, Variant variant, Tracker corgi) {
    Outcome outcome = difference.outcome();
    if (unannounced && (outcome == Outcome.MATCHES || outcome == Outcome.STOCK_FAULT)) {
      return difference.as(Outcome.UNANNOUNCED);
    } else if (outcome != Outcome.MATCHES) {
      return difference;
    }
    Difference second;
    try {
      KieBase plain = program.buildPlain();
      second = compare(plain, onPhreak(plain, WHOLE).tracker, variant, corgi);
    } catch (RuntimeException crashOfStockDrools) {
      return difference;
    }
    // Sharing changes the order, and a run that parts earlier says nothing about this line.
    boolean agrees =
        second.line() > difference.line()
            || second.line() == difference.line() && second.outcome() != Outcome.MATCHES;
    return agrees ? difference.as(Outcome.STOCK_FAULT) : difference;
  }

  private Difference compare(KieBase oracle, Tracker phreak, Variant variant, Tracker corgi) {
    List<String> expected = phreak.log;
    int at = mismatch(expected, corgi.log);
    if (at < 0) {
      int note = demandsOrder(variant) ? mismatch(phreak.notes, corgi.notes) : -1;
      return note < 0
          ? Difference.at(Outcome.AGREES, "", expected, expected.size())
          : Difference.at(
              Outcome.RESULTS,
              "Phreak has " + entry(phreak.notes, note) + " and CORGI " + entry(corgi.notes, note),
              expected,
              expected.size());
    }
    String theirs = entry(expected, at);
    String ours = entry(corgi.log, at);
    String where =
        "after %s Phreak has %s and CORGI %s"
            .formatted(expected.subList(Math.max(0, at - 8), at), theirs, ours);
    Execution stopped;
    try {
      stopped = onPhreak(oracle, at);
    } catch (RuntimeException crashOfStockDrools) {
      return Difference.at(Outcome.SKIPPED, where, expected, at);
    }
    List<String> ourPending = onCorgi(variant, at).pending;
    if (stopped.pending.equals(ourPending)) {
      boolean sameRule = theirs.startsWith("r") && ruleOf(theirs).equals(ruleOf(ours));
      return Difference.at(sameRule ? Outcome.ORDER : Outcome.MATCHES, where, expected, at);
    }
    List<String> onlyTheirs = minus(stopped.pending, ourPending);
    List<String> onlyOurs = minus(ourPending, stopped.pending);
    Set<String> holding = stopped.matchesFromScratch(oracle);
    boolean doubled =
        callsQueries
            && onlyOurs.isEmpty()
            && onlyTheirs.stream()
                .allMatch(match -> ourPending.contains(match) || hasJustFired(match, expected, at));
    boolean stale =
        doubled
            || !onlyTheirs.isEmpty()
                && Collections.disjoint(onlyTheirs, holding)
                && holding.containsAll(onlyOurs);
    return Difference.at(
        stale ? Outcome.STOCK_FAULT : Outcome.MATCHES,
        "%s; pending only on Phreak %s, only on CORGI %s, of which hold %s"
            .formatted(
                where,
                some(onlyTheirs.stream()),
                some(onlyOurs.stream()),
                some(
                    Stream.concat(onlyTheirs.stream(), onlyOurs.stream())
                        .filter(holding::contains))),
        expected,
        at);
  }

  private static boolean hasJustFired(String match, List<String> log, int at) {
    for (int line = at - 1;
        line >= 0 && (!log.get(line).startsWith("-") || log.get(line).startsWith("- FIRE"));
        line--) {
      if (log.get(line).replaceFirst(" .* of ", " ").equals(match)) {
        return true;
      }
    }
    return false;
  }

  private Execution onPhreak(KieBase oracle, int stopAt) {
    return Watchdog.run(
        PHREAK_SECONDS,
        () -> new Execution(program, oracle, Sessions.PHREAK, stopAt, Variant.Extra.NONE));
  }

  private Execution onCorgi(Variant variant, int stopAt) {
    return Watchdog.run(
        CORGI_SECONDS,
        () -> new Execution(program, base, variant.settings(), stopAt, variant.extra()));
  }

  /** Takes one match out of a list for each time that it is in another. */
  private static List<String> minus(List<String> all, List<String> others) {
    Map<String, Integer> counts = new HashMap<>();
    others.forEach(match -> counts.merge(match, 1, Integer::sum));
    List<String> rest = new ArrayList<>(all);
    rest.removeIf(match -> counts.merge(match, -1, Integer::sum) >= 0);
    return rest;
  }

  private static List<String> some(Stream<String> matches) {
    return matches.limit(10).toList();
  }

  private static String ruleOf(String line) {
    return line.split(" ", 2)[0];
  }
}
