package dev.corgi.compare.trial;

import dev.corgi.compare.joins.SlowJoin;
import dev.corgi.compare.report.Answers;
import dev.corgi.compare.report.Format;
import dev.corgi.compare.report.Page;
import dev.corgi.compare.report.RuleChart;
import dev.corgi.compare.report.Sweep;
import dev.corgi.compare.report.Table;
import dev.corgi.compare.silence.Outlook;
import dev.corgi.compare.trial.Explanations.Branch;
import dev.corgi.compare.trial.Explanations.Rule;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Stream;

/** Lays the explanations out, for the terminal and as a page: first the slow rules, then all. */
final class ExplanationLayout {
  private static final String REWRITE = "Phreak has an index for these conditions:";

  private final Explanations report;
  private final List<Rule> rules;
  private final Hotspots hotspots;

  ExplanationLayout(Explanations report) {
    this.report = report;
    rules = report.rules();
    hotspots = new Hotspots(rules);
  }

  private String summary() {
    List<String> counts = new ArrayList<>();
    for (Outlook.State state : Outlook.State.values()) {
      long count = rules.stream().filter(rule -> rule.outlook().state() == state).count();
      if (count > 0 && state != Outlook.State.UNKNOWN) {
        counts.add(Format.count(count) + " " + Explanations.words(state).toLowerCase(Locale.ROOT));
      }
    }
    long hungry = rules.stream().filter(rule -> !rule.memoryWarnings().isEmpty()).count();
    long onCorgi = rules.stream().filter(rule -> rule.rule().matcher().equals(Sweep.CORGI)).count();
    return Format.count(rules.size())
        + (rules.size() == 1 ? " rule, " : " rules, ")
        + Format.count(onCorgi)
        + " on CORGI"
        + (counts.isEmpty() ? "." : ": " + String.join(", ", counts) + ".")
        + (hungry == 0 ? "" : " " + Format.count(hungry) + " can take more than quadratic memory.");
  }

  private List<String> remarks() {
    List<String> remarks = new ArrayList<>(List.of(summary()));
    if (rules.stream().anyMatch(rule -> rule.outlook().state() == Outlook.State.WAITING)) {
      remarks.add(
          "\"Not yet\" is before any firing. --fire runs the rules, and measures what each costs.");
    }
    remarks.add(report.drools().sentence());
    remarks.addAll(report.notes());
    return remarks;
  }

  String text() {
    StringJoiner out = new StringJoiner("\n", "", "\n").add(hotspots.headline());
    for (Rule rule : hotspots.rules) {
      out.add("\n" + rule.title());
      hotspots.findings(rule).forEach(line -> out.add("  " + line));
      if (rule.rewrite() != null) {
        out.add("  " + REWRITE).add(rule.rewrite().indent(6).stripTrailing());
      }
    }
    if (!hotspots.nextStep().isEmpty()) {
      out.add("\n" + hotspots.nextStep());
    }
    out.add("");
    remarks().forEach(out::add);
    for (Rule rule : rules) {
      out.add("\nRule " + rule.title())
          .add("  " + rule.outlookText())
          .add("  " + rule.matcherText());
      rule.warnings().forEach(warning -> out.add("  " + warning));
      if (!hotspots.rules.contains(rule)) {
        rule.slowJoins().forEach(join -> out.add("  " + join.sentence()));
        if (rule.rewrite() != null) {
          out.add("  " + REWRITE).add(rule.rewrite().indent(6).stripTrailing());
        }
      }
      for (int i = 0; i < rule.branches().size(); i++) {
        if (rule.branches().size() > 1) {
          out.add("  Branch " + (i + 1) + " of " + rule.branches().size());
        }
        Branch branch = rule.branches().get(i);
        branch
            .variables()
            .forEach(
                v ->
                    out.add(
                        "    "
                            + v.name()
                            + " : "
                            + v.description()
                            + (v.counts().isEmpty() ? "" : "  (" + v.counts() + ")")));
        branch
            .relations()
            .forEach(
                r ->
                    out.add(
                        "    %s  %s  [%s]"
                            .formatted(
                                String.join(" - ", r.variables()), r.condition(), r.structure())));
        branch.remarks(rule.outlook()).forEach(remark -> out.add("  " + remark));
        out.add("  Bound for the first match: " + branch.bound() + ".");
      }
    }
    return out.toString();
  }

  String html() {
    Page page =
        new Page(hotspots.headline())
            .answers(new Answers("", "", "", hotspots.nextStep()))
            .chart(
                new RuleChart(
                    "Time of matching, by rule",
                    List.of(Sweep.PHREAK),
                    rules.stream()
                        .map(
                            rule ->
                                new RuleChart.Row(
                                    rule.rule().rule(), List.of(Hotspots.millis(rule))))
                        .toList()));
    for (Rule rule : hotspots.rules) {
      page.heading(Format.quoted(rule.rule().rule()))
          .paragraph(rule.source())
          .list(hotspots.findings(rule));
      if (rule.rewrite() != null) {
        page.paragraph(REWRITE).listing(rule.rewrite());
      }
    }
    page.heading("All rules of " + Format.paths(report.files()))
        .list(remarks())
        .prose(
            new Table(
                "Summary",
                List.of("Rule", "Matcher", "Outlook"),
                rules.stream()
                    .sorted(
                        Comparator.comparing(
                            rule -> rule.outlook().state() != Outlook.State.SILENT))
                    .map(rule -> List.of(rule.rule().rule(), rule.matcher(), rule.outlookText()))
                    .toList()))
        .prose(
            grouped(
                "Why each runs where it does",
                rule -> Stream.of(rule.rule().matcher() + ": " + rule.rule().reason())))
        .prose(
            grouped(
                "Bound for the first match",
                rule -> rule.branches().stream().map(Branch::bound).distinct()))
        .heading("Relation graphs")
        .paragraph(
            "A box is a variable, with the candidates that its relations leave. A solid line is a"
                + " relation that an index serves; a dashed one is tested fact by fact.");
    rules.stream()
        .filter(rule -> !rule.branches().isEmpty() || !rule.warnings().isEmpty())
        .forEach(rule -> page.details(rule.title(), inside -> graphs(rule, inside)));
    return page.html();
  }

  /** Gives each text once, with the rules that it holds for. */
  private Table grouped(String title, Function<Rule, Stream<String>> texts) {
    Map<String, List<String>> names = new LinkedHashMap<>();
    rules.forEach(
        rule ->
            texts
                .apply(rule)
                .forEach(
                    text ->
                        names
                            .computeIfAbsent(text, first -> new ArrayList<>())
                            .add(Format.quoted(rule.rule().rule()))));
    return new Table(
        title,
        List.of("", "Rules"),
        names.entrySet().stream()
            .map(row -> List.of(row.getKey(), String.join(", ", row.getValue())))
            .toList());
  }

  private void graphs(Rule rule, Page page) {
    page.list(rule.warnings());
    if (!hotspots.rules.contains(rule)) {
      page.list(rule.slowJoins().stream().map(SlowJoin::sentence).toList());
      if (rule.rewrite() != null) {
        page.code("Rewritten", rule.rewrite());
      }
    }
    for (Branch branch : rule.branches()) {
      page.graph(branch.picture(rule.outlook())).list(branch.remarks(rule.outlook()));
      if (!branch.relations().isEmpty()) {
        page.prose(
            new Table(
                "Relations",
                List.of("Variables", "Condition", "Served by"),
                branch.relations().stream()
                    .map(
                        r ->
                            List.of(String.join(", ", r.variables()), r.condition(), r.structure()))
                    .toList()));
      }
    }
  }
}
