package dev.corgi.kie.fuzz;

import dev.corgi.kie.fuzz.Verdict.Outcome;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.kie.api.KieBase;

/**
 * Runs a program on Phreak and under each {@link Variant}, and comes to a {@link Verdict}.
 *
 * <p>An ordered variant must give Phreak's trace: the firings, the order of collected lists and of
 * the rows of queries, and the events that a listener hears. Only a {@link StockFault} excuses a
 * difference, and the variants must then still agree with each other.
 *
 * <p>Under {@code corgi.order=any} one rule may fire its matches in another order, and at the first
 * such point the same matches must be pending. Since the consequences may then change other facts,
 * the program runs once more without those changes, and each step must fire the same matches.
 */
final class Judge {
  private final Program program;
  private final KieBase base;
  private final Map<Variant.Extra, Tracker> stock = new EnumMap<>(Variant.Extra.class);

  /** The first ordered run with and without a listener. */
  private final Map<Variant.Extra, Tracker> first = new EnumMap<>(Variant.Extra.class);

  Judge(Program program, KieBase base) {
    this.program = program;
    this.base = base;
  }

  Verdict verdict() {
    try {
      for (Variant.Extra extra : List.of(Variant.Extra.NONE, Variant.Extra.LISTENS)) {
        stock.put(extra, Execution.onPhreak(program, base, Execution.WHOLE, extra).tracker);
      }
    } catch (RuntimeException thrown) {
      return beforeCrash(thrown);
    }
    Verdict verdict = agrees(stock.get(Variant.Extra.NONE).log);
    for (Variant variant : Variant.of(program, base)) {
      Verdict own;
      try {
        own = variant.ordered() ? inOrder(variant) : inAnyOrder(variant).and(passively(variant));
      } catch (RuntimeException e) {
        own = new Verdict(Outcome.CRASH, describe(e), 0);
      }
      String why = own.fails() ? variant.name() + ": " + own.why() : own.why();
      verdict = verdict.and(new Verdict(own.outcome(), why, own.steps()));
    }
    return verdict;
  }

  private Verdict beforeCrash(RuntimeException thrown) {
    int steps = thrown instanceof Execution.Crash crash ? crash.step : 0;
    Verdict before =
        steps == 0
            ? agrees(List.of())
            : Verdict.of(program.with(program.rules(), program.script().subList(0, steps)), base);
    return before.and(new Verdict(Outcome.STOCK_CRASH, describe(thrown), before.steps()));
  }

  private static Verdict agrees(List<String> log) {
    return new Verdict(Outcome.AGREES, "", Tracker.stepsIn(log));
  }

  private static String describe(Throwable thrown) {
    return thrown.getCause() != null
        ? describe(thrown.getCause())
        : thrown + " at " + Arrays.stream(thrown.getStackTrace()).limit(8).toList();
  }

  private Verdict inOrder(Variant variant) {
    Variant.Extra heard = variant.heard();
    Tracker phreak = stock.get(heard);
    Tracker corgi = Execution.onCorgi(program, base, variant, Execution.WHOLE).tracker;
    Tracker usual = first.putIfAbsent(heard, corgi);
    Difference fromUsual = usual == null ? null : Difference.between(usual, corgi);
    if (usual != null && fromUsual == null) {
      return agrees(phreak.log);
    }
    Difference difference = Difference.between(phreak, corgi);
    Verdict verdict =
        difference == null
            ? agrees(phreak.log)
            : new Dispute(program, base, variant, phreak, corgi, difference).verdict();
    return fromUsual == null || verdict.fails()
        ? verdict
        : new Verdict(Outcome.VARIANTS, fromUsual.describe(usual.log), verdict.steps());
  }

  private Verdict inAnyOrder(Variant variant) {
    Tracker phreak = stock.get(Variant.Extra.NONE);
    Tracker corgi = Execution.onCorgi(program, base, variant, Execution.WHOLE).tracker;
    Difference difference = Difference.ofLogs(phreak.log, corgi.log);
    return difference == null
        ? agrees(phreak.log)
        : new Dispute(program, base, variant, phreak, corgi, difference).verdict();
  }

  /** Compares each step, as a set, of a run in which the order can have no effect. */
  private Verdict passively(Variant variant) {
    Verdict agrees = agrees(stock.get(Variant.Extra.NONE).log);
    Program passive = program.passive();
    Tracker phreak;
    try {
      phreak = Execution.onPhreak(passive, base, Execution.WHOLE, Variant.Extra.NONE).tracker;
    } catch (RuntimeException crashOfStockDrools) {
      return agrees;
    }
    Tracker corgi = Execution.onCorgi(passive, base, variant, Execution.WHOLE).tracker;
    Difference difference = Difference.ofLogs(sorted(phreak), sorted(corgi));
    if (difference == null) {
      return agrees;
    }
    // Each step starts from the same facts, whatever the order of the steps before.
    int start = Tracker.startOfStep(phreak.log, difference.line());
    Difference atStart =
        new Difference(Difference.Part.STEP, start, difference.expected(), difference.actual());
    Verdict verdict = new Dispute(passive, base, variant, phreak, corgi, atStart).verdict();
    String why = (verdict.fails() ? "without changes, " : "") + verdict.why();
    return new Verdict(verdict.outcome(), why, verdict.steps());
  }

  /**
   * Returns the log with each step sorted, but for a last one that was cut short. Any match of a
   * rule in an activation group may be the one that fires.
   */
  private List<String> sorted(Tracker run) {
    List<String> log = new ArrayList<>(run.log);
    if (run.isCutShort()) {
      log.subList(Tracker.startOfStep(log, log.size()), log.size()).clear();
    }
    List<String> grouped = program.rulesWith("activation-group");
    log.replaceAll(line -> grouped.contains(Tracker.ruleOf(line)) ? Tracker.ruleOf(line) : line);
    for (int end = log.size(); end > 0; ) {
      int start = Tracker.startOfStep(log, end);
      log.subList(start, end).sort(null);
      end = start - 1;
    }
    return log;
  }
}
