package dev.corgi.compare.recorded;

import static dev.corgi.compare.report.Format.count;
import static dev.corgi.compare.report.Format.some;

import dev.corgi.compare.recorded.RuleFinding.Outcome;
import dev.corgi.compare.report.Check;
import dev.corgi.compare.report.Demands;
import dev.corgi.compare.report.Format;
import dev.corgi.compare.report.Page;
import dev.corgi.compare.report.Report;
import dev.corgi.compare.report.RuleChart;
import dev.corgi.compare.report.Sweep;
import dev.corgi.compare.report.Table;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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
    List<RuleFinding> rules,
    Demands demands)
    implements Report {
  private static final int RULES_IN_TEXT = 40;
  private static final int NAMES_IN_TEXT = 4;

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
    return Format.millis(nanos / 1e6);
  }

  static String time(long millis) {
    return Instant.ofEpochMilli(millis).truncatedTo(ChronoUnit.SECONDS).toString();
  }

  long rulesWith(Outcome outcome) {
    return rules.stream().filter(rule -> rule.outcome() == outcome).count();
  }

  long total(ToLongFunction<Tally> figure) {
    return rules.stream().map(RuleFinding::seen).mapToLong(figure).sum();
  }

  String headline() {
    String compared =
        some(total(rule -> rule.tested() || rule.differences() > 0 ? 1 : 0), "compared rule");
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
                  ? "No verdict: no rule that CORGI can run was compared on a match."
                  : "No verdict: no KieSession ran with corgi.matcher=shadow.";
    };
  }

  /** Returns the test cases: the run as a whole, and each rule. */
  public List<Check> checks() {
    String shortfall = shortfall();
    boolean proven = verdict != Verdict.UNFINISHED && shortfall == null;
    return Stream.concat(
            Stream.of(
                Check.ofRun(
                    proven ? Check.State.PASSED : Check.State.ERROR,
                    shortfall == null ? headline() : shortfall)),
            rules.stream().map(rule -> rule.check(demands)))
        .toList();
  }

  /** Returns how many rules CORGI runs, or would run. */
  long onCorgi() {
    return total(rule -> rule.matcher() == Tally.Matcher.CORGI || rule.tested() ? 1 : 0);
  }

  /** Returns a sentence if too few rules were compared, or else null. */
  @Nullable String shortfall() {
    long tested = total(rule -> rule.tested() ? 1 : 0);
    return 100 * tested >= demands.minComparedPercent() * onCorgi()
        ? null
        : "%s of %s on CORGI had a match to compare, and --min-compared demands %s%%."
            .formatted(count(tested), some(onCorgi(), "rule"), demands.minComparedPercent());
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
    String idle =
        sessions.containsKey("shadow")
            ? "Never compared, so unproven: "
            : sessions.keySet().equals(Set.of("phreak")) ? "Fit for CORGI: " : "On CORGI: ";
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
        List.of(
            "Rule",
            "Outcome",
            "Firings",
            "Phreak ms",
            "CORGI ms",
            "Phreak rows",
            "CORGI rows",
            "Facts"),
        all.stream().limit(most).map(rule -> row(rule, name(rule, ambiguous))).toList());
  }

  private static List<String> row(RuleFinding rule, String name) {
    Tally seen = rule.seen();
    boolean onCorgi = rule.timeOnCorgi() > 0;
    boolean onPhreak = rule.timeOnPhreak() > 0;
    return List.of(
        name,
        rule.outcome() == Outcome.NOT_COMPARED && seen.liveCorgiNanos() > 0
            ? "On CORGI"
            : rule.outcome().words,
        count(seen.firings()),
        onPhreak ? ms(rule.timeOnPhreak()) : "-",
        onCorgi ? ms(rule.timeOnCorgi()) : "-",
        onPhreak ? count(seen.peakPartialMatches()) : "-",
        seen.searched() > 0 ? "searched" : onCorgi ? count(seen.peakCorgiRows()) : "-",
        seen.peakPartialMatches() > 0 ? count(seen.factsAtPeak()) : "-");
  }

  /**
   * Returns each set of rules with the sentences that hold for just those, so that none repeats.
   */
  private Map<List<String>, List<String>> findings() {
    Set<String> ambiguous = ambiguous();
    Map<String, List<String>> bySentence = new LinkedHashMap<>();
    for (RuleFinding rule : rules) {
      lines(rule)
          .forEach(
              line ->
                  bySentence
                      .computeIfAbsent(line, first -> new ArrayList<>())
                      .add(Format.quoted(name(rule, ambiguous))));
    }
    Map<List<String>, List<String>> byRules = new LinkedHashMap<>();
    bySentence.forEach(
        (line, names) -> byRules.computeIfAbsent(names, first -> new ArrayList<>()).add(line));
    return byRules;
  }

  private static String title(List<String> names, int most) {
    return (names.size() == 1 ? "Rule " : "Rules ") + Format.few(names, most);
  }

  private RuleChart chart() {
    Set<String> ambiguous = ambiguous();
    return new RuleChart(
        "Time of matching, by rule, warming up included",
        List.of(Sweep.PHREAK, Sweep.CORGI),
        rules.stream()
            .map(
                rule ->
                    new RuleChart.Row(
                        name(rule, ambiguous),
                        List.of(rule.timeOnPhreak() / 1e6, rule.timeOnCorgi() / 1e6)))
            .toList());
  }

  private static List<String> lines(RuleFinding rule) {
    return Stream.concat(rule.details().stream(), rule.advice().stream().map(a -> "Advice: " + a))
        .toList();
  }

  @Override
  public String text() {
    StringJoiner out =
        new StringJoiner("\n", "", "\n").add(headline()).add(new SeenAnswers(this).all().text());
    remarks().forEach(remark -> out.add("  " + remark));
    if (!withJoins().isEmpty()) {
      out.add("\n" + table(RULES_IN_TEXT).text().stripTrailing());
    }
    Map<List<String>, List<String>> findings = findings();
    findings.entrySet().stream()
        .limit(RULES_IN_TEXT)
        .forEach(
            finding -> {
              out.add("\n" + title(finding.getKey(), NAMES_IN_TEXT).replace('\n', ' '));
              finding.getValue().forEach(line -> out.add("  " + line.replace('\n', ' ')));
            });
    if (findings.size() > RULES_IN_TEXT) {
      out.add("\nThe report has " + count(findings.size() - RULES_IN_TEXT) + " more.");
    }
    return out.toString();
  }

  @Override
  public String html() {
    Page page =
        new Page(headline())
            .answers(new SeenAnswers(this).all())
            .chart(chart())
            .heading("The recordings in " + Format.paths(folders))
            .list(remarks());
    if (!withJoins().isEmpty()) {
      page.table(table(Integer.MAX_VALUE));
    }
    findings()
        .forEach(
            (names, lines) -> {
              page.heading(title(names, NAMES_IN_TEXT)).list(lines);
              if (names.size() > NAMES_IN_TEXT) {
                page.details("All " + count(names.size()), all -> all.list(names));
              }
            });
    return page.heading("Method")
        .list(
            List.of(
                "In shadow mode Phreak decides and fires. At each evaluation of a rule CORGI is"
                    + " given the same changes, and the matches that each makes, renews and"
                    + " withdraws are compared. Order#3 is a fact's type and the id of its handle.",
                "A time is that of matching alone, in the evaluations that both made. CORGI goes"
                    + " first, and finds every match, even one that never fires.",
                "Rows are the most partial matches that were held for the rule in one KieSession,"
                    + " pending matches included. Facts are those that its patterns had then."))
        .html();
  }
}
