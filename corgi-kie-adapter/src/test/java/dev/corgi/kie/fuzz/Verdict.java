package dev.corgi.kie.fuzz;

import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kie.api.KieBase;

/**
 * How a program ran on CORGI, compared with Phreak on the same KieBase.
 *
 * <p>The logs must be equal, unless a later batch of one rule fires in another order. From there on
 * the facts may differ, so what is compared instead is the set of all matches pending at that
 * point.
 *
 * @param failure what differs, or null
 * @param runs how many times, after the first changes, one rule fired twice or more in a row
 * @param reordered whether the last of those was in another order
 */
record Verdict(boolean compared, String failure, int firings, int runs, boolean reordered) {
  static final Verdict SKIPPED = new Verdict(false, null, 0, 0, false);

  /**
   * Phreak contradicts itself: it has a pending match that it does not find in a new session with
   * the same facts, or it fires what CORGI does once nodes are neither shared nor indexed.
   */
  static final Verdict STOCK_FAULT = new Verdict(false, null, 0, 0, false);

  private static final int PHREAK_SECONDS = 3;
  private static final List<Settings> VARIANTS =
      List.of(Sessions.CORGI, Sessions.CORGI.lookahead(1), Sessions.VERIFIED);

  static Verdict of(Program program, KieBase base) {
    Verdict verdict = against(program, base, base);
    if (verdict.failure != null) {
      Verdict second = against(program, base, program.buildPlain());
      // A mere difference of order at the same place would excuse nothing.
      return second.compared && second.failure == null && !verdict.failure.contains("first batch")
          ? STOCK_FAULT
          : verdict;
    }
    return verdict;
  }

  private static Verdict against(Program program, KieBase base, KieBase oracle) {
    Execution phreak;
    try {
      phreak = onPhreak(program, oracle);
    } catch (RuntimeException crashOfStockDrools) {
      return SKIPPED;
    }
    Verdict first = null;
    for (Settings settings : VARIANTS) {
      Verdict verdict;
      try {
        verdict = compare(program, base, oracle, phreak, settings);
      } catch (RuntimeException | AssertionError e) {
        verdict =
            failed(
                e
                    + " at "
                    + Arrays.stream(e.getStackTrace()).limit(6).toList()
                    + (e.getCause() == null ? "" : " from " + e.getCause()));
      }
      if (verdict.failure != null) {
        return failed("variant " + VARIANTS.indexOf(settings) + ": " + verdict.failure);
      }
      first = first == null ? verdict : first;
    }
    return first;
  }

  /** On a few programs stock Drools corrupts a list and then loops for ever. */
  @SuppressWarnings("deprecation")
  private static Execution onPhreak(Program program, KieBase base) {
    FutureTask<Execution> run =
        new FutureTask<>(
            () -> new Execution(program, base, Sessions.PHREAK, Integer.MAX_VALUE, false));
    Thread thread = new Thread(run);
    thread.setDaemon(true);
    thread.start();
    try {
      return run.get(PHREAK_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException | InterruptedException e) {
      thread.stop();
      throw new IllegalStateException(e);
    }
  }

  private static Verdict compare(
      Program program, KieBase base, KieBase oracle, Execution phreak, Settings settings) {
    boolean listens = settings == Sessions.VERIFIED;
    List<String> expected = phreak.tracker.log;
    List<String> actual =
        new Execution(program, base, settings, Integer.MAX_VALUE, listens).tracker.log;
    int at = Arrays.mismatch(expected.toArray(), actual.toArray());
    int firstChange = firstChange(phreak);
    if (at < 0) {
      return new Verdict(
          true, null, phreak.tracker.firings, runs(expected, firstChange, expected.size()), false);
    }
    String theirs = at < expected.size() ? expected.get(at) : "-";
    String ours = at < actual.size() ? actual.get(at) : "-";
    String where =
        "after "
            + expected.subList(Math.max(0, at - 8), at)
            + " Phreak has "
            + theirs
            + " and CORGI "
            + ours;
    Execution stopped = new Execution(program, oracle, Sessions.PHREAK, at, false);
    List<String> theirPending = stopped.pending;
    List<String> ourPending = new Execution(program, base, settings, at, listens).pending;
    if (!theirPending.equals(ourPending)) {
      List<String> onlyTheirs =
          theirPending.stream().filter(match -> !ourPending.contains(match)).toList();
      List<String> onlyOurs =
          ourPending.stream().filter(match -> !theirPending.contains(match)).toList();
      Set<String> holding = stopped.matchesFromScratch(oracle);
      boolean stale =
          !onlyTheirs.isEmpty()
              && Collections.disjoint(onlyTheirs, holding)
              && holding.containsAll(onlyOurs);
      return stale
          ? STOCK_FAULT
          : failed(
              where
                  + "; pending only on Phreak "
                  + onlyTheirs
                  + ", only on CORGI "
                  + onlyOurs
                  + ", of which hold "
                  + Stream.concat(onlyTheirs.stream(), onlyOurs.stream())
                      .filter(holding::contains)
                      .toList());
    }
    if (!theirs.startsWith("r") || !ruleOf(theirs).equals(ruleOf(ours))) {
      return failed(where);
    }
    // Sharing changes the order, so a plain KieBase is no oracle for that.
    if (at < firstChange && oracle == base) {
      return failed("first batch: " + where);
    }
    int firings = (int) expected.stream().limit(at).filter(line -> line.startsWith("r")).count();
    return new Verdict(
        true,
        null,
        firings,
        runs(expected, firstChange, at + 1) + (startsRun(expected, at) ? 1 : 0),
        true);
  }

  /** Returns the line of the log before which facts had only been inserted, in one batch. */
  private static int firstChange(Execution run) {
    List<String> log = run.tracker.log;
    int line = 0;
    while (line < log.size() && log.get(line).startsWith("- INSERT")) {
      line++;
    }
    do {
      line++;
    } while (line < log.size() && !log.get(line).startsWith("-"));
    return Math.min(line, run.tracker.firstAct);
  }

  private static int runs(List<String> log, int from, int to) {
    return (int)
        IntStream.range(Math.max(from, 1), to - 1)
            .filter(
                line ->
                    startsRun(log, line)
                        && !startsRun(log, line + 1)
                        && log.get(line + 1).startsWith("r"))
            .count();
  }

  private static boolean startsRun(List<String> log, int line) {
    return log.get(line).startsWith("r")
        && !ruleOf(log.get(line)).equals(ruleOf(log.get(line - 1)));
  }

  private static String ruleOf(String line) {
    return line.split(" ", 2)[0];
  }

  private static Verdict failed(String failure) {
    return new Verdict(true, failure, 0, 0, false);
  }
}
