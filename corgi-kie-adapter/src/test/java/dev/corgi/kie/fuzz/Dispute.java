package dev.corgi.kie.fuzz;

import dev.corgi.kie.DroolsVersion;
import dev.corgi.kie.fuzz.StockFault.Cure;
import dev.corgi.kie.fuzz.Verdict.Outcome;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.kie.api.KieBase;

/**
 * Finds out what differs where a run departs from Phreak's, and which matcher is wrong. Both are
 * stopped there, and list the matches that are pending.
 *
 * <p>CORGI is wrong unless a rule that differs has the shape of a {@link StockFault}, and stock
 * contradicts itself: built so that it cannot have the fault, it agrees with CORGI; or it has a
 * match that it does not find in a new KieSession with the same facts; or it has one twice.
 */
final class Dispute {
  private final Program program;
  private final KieBase base;
  private final Variant variant;
  private final Tracker phreak;
  private final Tracker corgi;
  private final Difference difference;
  private final int steps;

  private Execution stopped;
  private List<String> ours;

  /** The pending matches that only Phreak has, and that only CORGI has. */
  private List<String> surplus;

  private List<String> missing;

  Dispute(
      Program program,
      KieBase base,
      Variant variant,
      Tracker phreak,
      Tracker corgi,
      Difference difference) {
    this.program = program;
    this.base = base;
    this.variant = variant;
    this.phreak = phreak;
    this.corgi = corgi;
    this.difference = difference;
    steps =
        Tracker.stepsIn(phreak.log.subList(0, Tracker.startOfStep(phreak.log, difference.line())));
  }

  Verdict verdict() {
    try {
      stopped = Execution.onPhreak(program, base, difference.line(), Variant.Extra.NONE);
    } catch (RuntimeException crashOfStockDrools) {
      return new Verdict(Outcome.STOCK_CRASH, "when it lists its pending matches", steps);
    }
    ours = Execution.onCorgi(program, base, variant, difference.line()).pending;
    surplus = minus(stopped.pending, ours);
    missing = minus(ours, stopped.pending);
    Outcome outcome = outcome();
    if (outcome == Outcome.ORDER && !variant.ordered()) {
      return new Verdict(Outcome.AGREES, "", steps);
    }
    for (StockFault fault : StockFault.values()) {
      if (rules().map(program::conditionsOf).anyMatch(fault::canStrike) && isProven(fault)) {
        return new Verdict(Outcome.STOCK_FAULT, fault.name(), steps);
      }
    }
    return new Verdict(
        outcome,
        "pending only on Phreak %s, only on CORGI %s; %s"
            .formatted(some(surplus), some(missing), difference.describe(phreak.log)),
        steps);
  }

  private boolean hasSamePending() {
    return surplus.isEmpty() && missing.isEmpty();
  }

  private Outcome outcome() {
    if (!hasSamePending()) {
      return Outcome.MATCHES;
    }
    return switch (difference.part()) {
      case LOG -> difference.isWithinRule() ? Outcome.ORDER : Outcome.MATCHES;
      case STEP -> Outcome.MATCHES;
      case NOTES -> Outcome.RESULTS;
      case EVENTS -> Outcome.EVENTS;
    };
  }

  private Stream<String> rules() {
    return (hasSamePending()
            ? Stream.of(difference.expected(), difference.actual())
            : Stream.concat(surplus.stream(), missing.stream()))
        .map(Tracker::ruleOf)
        .distinct();
  }

  private boolean isProven(StockFault fault) {
    try {
      return switch (fault) {
        case STALE_RESULT -> !surplus.isEmpty() && isRefutedByNewSession();
        case LOST_RESULT -> surplus.isEmpty() && !missing.isEmpty() && isRefutedByNewSession();
        case DOUBLED_CALL -> missing.isEmpty() && !surplus.isEmpty() && isDoubled();
        case SHARED_RESULT -> !variant.ordered() && isCuredOrRefuted(fault.cure);
        case RANGE_INDEX, STALE_BLOCKER -> isCuredOrRefuted(fault.cure);
        case WRONG_BUCKET -> isCuredByOtherHashes() || isCuredOrRefuted(fault.cure);
      };
    } catch (RuntimeException crashOfStockDrools) {
      return false;
    }
  }

  /** The cure may change an earlier order, and with that the facts, so it can prove nothing. */
  private boolean isCuredOrRefuted(Cure cure) {
    KieBase cured = program.build(cure);
    Variant.Extra heard = variant.ordered() ? variant.heard() : Variant.Extra.NONE;
    if (hasSamePending()) {
      Tracker whole = Execution.onPhreak(program, cured, Execution.WHOLE, heard).tracker;
      Difference later =
          variant.ordered()
              ? Difference.between(whole, corgi)
              : Difference.ofLogs(whole.log, corgi.log);
      return outcome() != Outcome.ORDER && (later == null || later.line() > difference.line());
    }
    Execution second = Execution.onPhreak(program, cured, difference.line(), heard);
    return second.pending.equals(ours)
        || (Difference.ofLogs(second.tracker.log, stopped.tracker.log) != null
            && isRefutedByNewSession());
  }

  /**
   * Tells whether stock gives CORGI's trace once its keys' hashes differ, which keeps its order.
   */
  private boolean isCuredByOtherHashes() {
    Tracker cured =
        Item.withoutCollisions(
            () -> Execution.onPhreak(program, base, Execution.WHOLE, variant.heard()).tracker);
    return Difference.between(cured, corgi) == null;
  }

  private boolean isRefutedByNewSession() {
    Set<String> holding = stopped.matchesFromScratch(program.build(Cure.NO_INDEXES));
    return Collections.disjoint(surplus, holding) && holding.containsAll(missing);
  }

  private boolean isDoubled() {
    Set<String> holding = stopped.matchesFromScratch(base);
    return surplus.stream()
        .allMatch(match -> ours.contains(match) || hasJustFired(match) || !holding.contains(match));
  }

  /**
   * Tells whether a match has fired since the script last changed a fact. Before Drools 10 a caller
   * may also repeat an older one.
   */
  private boolean hasJustFired(String match) {
    for (int line = difference.line() - 1; line >= 0; line--) {
      String entry = phreak.log.get(line);
      if (!DroolsVersion.isBefore(10, 0)
          && entry.startsWith("-")
          && !entry.matches("- (FIRE.*|FOCUS|QUERY)")) {
        return false;
      } else if (entry.replaceFirst(" .* of ", " ").equals(match)) {
        return true;
      }
    }
    return false;
  }

  /** Takes one match out of a list for each time that it is in another. */
  private static List<String> minus(List<String> all, List<String> others) {
    Map<String, Integer> counts = new HashMap<>();
    others.forEach(match -> counts.merge(match, 1, Integer::sum));
    List<String> rest = new ArrayList<>(all);
    rest.removeIf(match -> counts.merge(match, -1, Integer::sum) >= 0);
    return rest;
  }

  private static List<String> some(List<String> matches) {
    return matches.stream().limit(4).toList();
  }
}
