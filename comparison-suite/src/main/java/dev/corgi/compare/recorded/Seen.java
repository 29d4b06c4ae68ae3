package dev.corgi.compare.recorded;

import static dev.corgi.compare.report.Format.count;
import static dev.corgi.compare.report.Format.some;

import dev.corgi.compare.recorded.RuleFinding.Outcome;
import dev.corgi.compare.report.Format;
import dev.corgi.compare.report.Page;
import dev.corgi.compare.report.Report;
import dev.corgi.compare.report.Table;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The report of {@code corgi report}.
 *
 * @param sessions how many KieSessions there were under each value of {@code corgi.matcher}
 * @param rules the worst first, and then those that took Phreak longest
 */
public record Seen(
    int version,
    String command,
    Verdict verdict,
    List<String> folders,
    int jvms,
    Map<String, Long> sessions,
    long fromMillis,
    long toMillis,
    List<String> drools,
    List<String> notes,
    List<RuleFinding> rules)
    implements Report {
  private static final int RULES_IN_TEXT = 40;

  /** How the matches compare, under the names that {@code corgi compare} gives. */
  public enum Verdict {
    IDENTICAL,
    REORDERED,
    DIFFERENT,
    UNFINISHED
  }

  static Verdict verdictOn(List<RuleFinding> worstFirst) {
    return switch (worstFirst.isEmpty() ? Outcome.NOT_COMPARED : worstFirst.get(0).outcome()) {
      case DIFFERENT -> Verdict.DIFFERENT;
      case REORDERED -> Verdict.REORDERED;
      case IDENTICAL -> Verdict.IDENTICAL;
      case FAILED, NOT_COMPARED, ON_PHREAK, NO_JOIN -> Verdict.UNFINISHED;
    };
  }

  static String ms(long nanos) {
    return Format.number(nanos / 1e6);
  }

  static String time(long millis) {
    return Instant.ofEpochMilli(millis).truncatedTo(ChronoUnit.SECONDS).toString();
  }

  private long rulesWith(Outcome outcome) {
    return rules.stream().filter(rule -> rule.outcome() == outcome).count();
  }

  private long total(ToLongFunction<Tally> figure) {
    return rules.stream().map(RuleFinding::seen).mapToLong(figure).sum();
  }

  private String headline() {
    String compared = some(total(rule -> rule.compared() > 0 ? 1 : 0), "compared rule");
    return switch (verdict) {
      case IDENTICAL -> "Identical: CORGI had Phreak's matches, in its order, in " + compared + ".";
      case REORDERED ->
          "The same matches in %s, %s of them in another order."
              .formatted(compared, count(rulesWith(Outcome.REORDERED)));
      case DIFFERENT ->
          "Different: CORGI had other matches than Phreak in %s of %s."
              .formatted(count(rulesWith(Outcome.DIFFERENT)), compared);
      case UNFINISHED ->
          rulesWith(Outcome.FAILED) > 0
              ? "No verdict: CORGI threw in " + some(rulesWith(Outcome.FAILED), "rule") + "."
              : sessions.containsKey("shadow")
                  ? "No verdict: no rule that CORGI can run was compared."
                  : "No verdict: no KieSession ran with corgi.matcher=shadow.";
    };
  }

  private List<String> remarks() {
    List<String> remarks = new ArrayList<>();
    remarks.add(
        "%s (%s) in %s, on Drools %s, from %s to %s."
            .formatted(
                some(sessions.values().stream().mapToLong(n -> n).sum(), "KieSession"),
                sessions.entrySet().stream()
                    .map(mode -> mode.getKey() + ": " + count(mode.getValue()))
                    .collect(Collectors.joining(", ")),
                some(jvms, "JVM"),
                String.join(", ", drools),
                time(fromMillis),
                time(toMillis)));
    if (total(Tally::compared) > 0) {
      remarks.add(
          "%s compared, which took %s ms on Phreak and %s ms on CORGI, warming up included."
              .formatted(
                  some(total(Tally::compared), "evaluation"),
                  ms(total(Tally::phreakNanos)),
                  ms(total(Tally::corgiNanos))));
    }
    String idle = sessions.containsKey("shadow") ? "Never compared, so unproven: " : "On CORGI: ";
    add(remarks, idle, rulesWith(Outcome.NOT_COMPARED));
    add(
        remarks,
        "Compared only in part: ",
        total(rule -> rule.compared() > 0 && !rule.stops().isEmpty() ? 1 : 0));
    add(remarks, "Staying on Phreak: ", rulesWith(Outcome.ON_PHREAK));
    add(remarks, "Without a join, and so the same on both: ", rulesWith(Outcome.NO_JOIN));
    add(remarks, "With unannounced changes: ", total(r -> r.unannounced().isEmpty() ? 0 : 1));
    remarks.addAll(notes);
    return remarks;
  }

  private static void add(List<String> remarks, String label, long rules) {
    if (rules > 0) {
      remarks.add(label + some(rules, "rule") + ".");
    }
  }

  private List<RuleFinding> withJoins() {
    return rules.stream().filter(rule -> rule.outcome() != Outcome.NO_JOIN).toList();
  }

  /** Returns the names that rules of several packages have. */
  private Set<String> ambiguous() {
    Map<String, Long> uses =
        rules.stream()
            .collect(Collectors.groupingBy(rule -> rule.seen().rule(), Collectors.counting()));
    uses.values().removeIf(count -> count == 1);
    return uses.keySet();
  }

  private static String name(RuleFinding rule, Set<String> ambiguous) {
    Tally seen = rule.seen();
    return seen.rule() + (ambiguous.contains(seen.rule()) ? " (" + seen.packageName() + ")" : "");
  }

  private Table table(int most) {
    List<RuleFinding> all = withJoins();
    Set<String> ambiguous = ambiguous();
    return new Table(
        "Rules with a join"
            + (all.size() <= most
                ? ""
                : " (" + most + " of " + all.size() + "; the report has all)"),
        List.of("Rule", "Outcome", "Matches", "Phreak ms", "CORGI ms", "Partial matches", "Facts"),
        all.stream().limit(most).map(rule -> row(rule, name(rule, ambiguous))).toList());
  }

  private static List<String> row(RuleFinding rule, String name) {
    Tally seen = rule.seen();
    boolean evaluated = seen.compared() + seen.uncompared() > 0;
    return List.of(
        name,
        rule.outcome().words,
        evaluated ? count(seen.matches()) : "-",
        evaluated ? ms(rule.timeOnPhreak()) : "-",
        seen.compared() > 0 ? ms(seen.corgiNanos()) : "-",
        seen.peakPartialMatches() > 0 ? count(seen.peakPartialMatches()) : "-",
        seen.peakPartialMatches() > 0 ? count(seen.factsAtPeak()) : "-");
  }

  private static List<String> lines(RuleFinding rule) {
    return Stream.concat(rule.details().stream(), rule.advice().stream().map(a -> "Advice: " + a))
        .toList();
  }

  @Override
  public String text() {
    StringJoiner out = new StringJoiner("\n", "", "\n").add(headline());
    remarks().forEach(remark -> out.add("  " + remark));
    if (!withJoins().isEmpty()) {
      out.add("\n" + table(RULES_IN_TEXT).text().stripTrailing());
    }
    Set<String> ambiguous = ambiguous();
    List<RuleFinding> notable = rules.stream().filter(rule -> !lines(rule).isEmpty()).toList();
    for (RuleFinding rule : notable.subList(0, Math.min(notable.size(), RULES_IN_TEXT))) {
      out.add("\nRule \"" + name(rule, ambiguous).replace('\n', ' ') + "\"");
      lines(rule).forEach(line -> out.add("  " + line.replace('\n', ' ')));
    }
    if (notable.size() > RULES_IN_TEXT) {
      out.add("\nThe report has more on " + some(notable.size() - RULES_IN_TEXT, "rule") + ".");
    }
    return out.toString();
  }

  @Override
  public String html() {
    Page page =
        new Page(headline())
            .paragraph("From the recordings in " + Format.paths(folders) + ".")
            .list(remarks());
    if (!withJoins().isEmpty()) {
      page.table(table(Integer.MAX_VALUE));
    }
    Set<String> ambiguous = ambiguous();
    for (RuleFinding rule : rules) {
      if (!lines(rule).isEmpty()) {
        page.heading(name(rule, ambiguous)).list(lines(rule));
      }
    }
    return page.heading("Method")
        .list(
            List.of(
                "In shadow mode Phreak decides and fires. At each evaluation of a rule CORGI is"
                    + " given the same changes, and the matches that each makes, renews and"
                    + " withdraws are compared. Order#3 is a fact's type and the id of its handle.",
                "A time is that of matching alone, in the evaluations that both made. CORGI goes"
                    + " first, and finds every match, even one that never fires.",
                "Partial matches are the most that Phreak held for the rule in one KieSession,"
                    + " pending matches included. Facts are those that its patterns had then."))
        .html();
  }
}
