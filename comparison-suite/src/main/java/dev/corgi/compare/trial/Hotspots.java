package dev.corgi.compare.trial;

import dev.corgi.compare.joins.SlowJoin;
import dev.corgi.compare.report.Format;
import dev.corgi.compare.trial.Explanations.Rule;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/**
 * The rules that cost Phreak most: by measured time, else by the sizes of their joins, else by
 * their kind.
 */
final class Hotspots {
  private static final int MOST = 10;

  /** A rule is a hotspot from this share of the time of all. */
  private static final double TIME_SHARE = 0.1;

  /** Below these, a rule is not worth a rewrite. */
  private static final double LEAST_MILLIS = 5;

  private static final double LEAST_PAIRS = 10_000;

  final List<Rule> rules;
  private final double total;

  Hotspots(List<Rule> all) {
    total = all.stream().mapToDouble(Hotspots::millis).sum();
    rules =
        all.stream()
            .filter(this::isHot)
            .sorted(
                Comparator.comparingDouble(Hotspots::millis)
                    .thenComparingDouble(Hotspots::pairs)
                    .thenComparing(
                        rule -> rule.slowJoins().stream().anyMatch(SlowJoin::crossProduct))
                    .reversed())
            .limit(MOST)
            .toList();
  }

  static double millis(Rule rule) {
    return ComparisonWords.millis(rule.phreakCost());
  }

  private static double pairs(Rule rule) {
    return rule.slowJoins().stream()
        .mapToDouble(join -> Objects.requireNonNullElse(join.pairs(), 0.0))
        .sum();
  }

  private boolean isHot(Rule rule) {
    if (isMeasured()) {
      return millis(rule) >= LEAST_MILLIS
          && (millis(rule) >= TIME_SHARE * total || pairs(rule) >= LEAST_PAIRS);
    }
    return pairs(rule) >= LEAST_PAIRS
        || rule.slowJoins().stream().anyMatch(join -> join.pairs() == null);
  }

  boolean isMeasured() {
    return total > 0;
  }

  String headline() {
    List<String> names = rules.stream().map(rule -> Format.quoted(rule.rule().rule())).toList();
    if (rules.isEmpty()) {
      return isMeasured()
          ? "No rule stands out in Phreak's " + Format.millis(total) + " ms of matching."
          : "No rule has a large join that Phreak lacks an index for.";
    }
    return isMeasured()
        ? "Phreak spends %s%% of its %s ms of matching on %s."
            .formatted(
                percent(rules.stream().mapToDouble(Hotspots::millis).sum()),
                Format.millis(total),
                Format.few(names, 3))
        : "Phreak has no index for a join in " + Format.few(names, 3) + ".";
  }

  private long percent(double millis) {
    return Math.round(100 * millis / total);
  }

  /** Returns what a rule costs, and why. */
  List<String> findings(Rule rule) {
    List<String> lines = new ArrayList<>();
    RuleCost cost = rule.phreakCost();
    if (cost != null && isMeasured()) {
      lines.add(
          "%s ms on Phreak (%s%%), and up to %s held."
              .formatted(
                  Format.millis(cost.time()),
                  percent(cost.time()),
                  Format.some(cost.rows(), "row")));
    }
    rule.slowJoins().forEach(join -> lines.add(join.sentence()));
    return lines;
  }

  String nextStep() {
    if (rules.stream().anyMatch(rule -> rule.rewrite() != null)) {
      return "Take the rewritten conditions, and prove them with corgi compare NEW --against OLD.";
    } else if (!rules.isEmpty()) {
      return "corgi compare shows what CORGI gains on these rules as they are.";
    }
    return isMeasured() ? "" : "With facts, --fire measures what each rule costs.";
  }
}
