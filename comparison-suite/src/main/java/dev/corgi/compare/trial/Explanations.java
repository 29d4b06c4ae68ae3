package dev.corgi.compare.trial;

import dev.corgi.compare.report.Format;
import dev.corgi.compare.report.GraphPicture;
import dev.corgi.compare.report.Page;
import dev.corgi.compare.report.Report;
import dev.corgi.compare.report.Sweep;
import dev.corgi.compare.report.Table;
import dev.corgi.compare.silence.Outlook;
import dev.corgi.kie.Explanation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The report of {@code corgi explain}. */
public record Explanations(
    int version,
    String command,
    List<String> files,
    List<String> notes,
    List<Rule> rules,
    Host drools)
    implements Report {

  /** A rule, with one branch per alternative of a top-level {@code or}. */
  public record Rule(
      Trial.Placed rule, List<Branch> branches, Outlook outlook, List<String> memoryWarnings) {
    List<String> warnings() {
      return memoryWarnings.stream()
          .map(text -> "Warning: it can take more than quadratic memory. " + text)
          .toList();
    }

    String outlookText() {
      return words(outlook.state()) + ": " + outlook.reason() + ".";
    }

    String matcherText() {
      return rule.matcher().equals("no join")
          ? "Drools runs it alone, because " + rule.reason() + "."
          : "Runs on " + rule.matcher() + ", because " + rule.reason() + ".";
    }
  }

  /** As {@link Explanation.Variable}, with null for a count that is unknown. */
  public record Variable(
      String name, String description, @Nullable Integer facts, @Nullable Integer candidates) {
    String counts() {
      return facts == null || candidates == null
          ? ""
          : Format.count(candidates) + " of " + Format.count(facts) + " left";
    }
  }

  /** As {@link Explanation.Branch}, with null if nothing emptied it. */
  public record Branch(
      List<Variable> variables,
      List<Explanation.Relation> relations,
      String bound,
      List<String> hints,
      @Nullable String emptiedBy) {
    List<String> remarks(Outlook outlook) {
      List<String> remarks = new ArrayList<>();
      if (emptiedBy != null && outlook.state() == Outlook.State.SILENT) {
        remarks.add("No match. Emptied by: " + emptiedBy);
      }
      remarks.add("Bound for the first match: " + bound + ".");
      hints.forEach(hint -> remarks.add("Hint: " + hint));
      return remarks;
    }

    GraphPicture picture(Outlook outlook) {
      List<String> names = variables.stream().map(Variable::name).toList();
      Map<List<Integer>, GraphPicture.Arc> arcs = new LinkedHashMap<>();
      for (Explanation.Relation relation : relations) {
        int[] ends =
            relation.variables().stream()
                .mapToInt(names::indexOf)
                .filter(i -> i >= 0)
                .sorted()
                .distinct()
                .toArray();
        boolean scans = relation.structure().matches("bit matrix|.*during iteration|.*on demand.*");
        for (int i = 0; i < ends.length - 1; i++) {
          arcs.merge(
              List.of(ends[i], ends[ends.length - 1]),
              new GraphPicture.Arc(ends[i], ends[ends.length - 1], relation.condition(), scans),
              (a, b) ->
                  new GraphPicture.Arc(
                      a.from(), a.to(), a.text() + ", " + b.text(), a.dashed() || b.dashed()));
        }
      }
      return new GraphPicture(
          variables.stream()
              .map(
                  v ->
                      new GraphPicture.Box(
                          List.of(v.name, v.description, v.counts()),
                          Objects.equals(v.candidates, 0)
                              && outlook.state() == Outlook.State.SILENT))
              .toList(),
          List.copyOf(arcs.values()));
    }
  }

  private static String words(Outlook.State state) {
    return switch (state) {
      case READY -> "Can fire";
      case FIRED -> "Fired";
      case WAITING -> "Waiting";
      case SILENT -> "Silent";
      case UNKNOWN -> "Open";
    };
  }

  private String summary() {
    List<String> counts = new ArrayList<>();
    for (Outlook.State state : Outlook.State.values()) {
      long count = rules.stream().filter(rule -> rule.outlook.state() == state).count();
      if (count > 0 && state != Outlook.State.UNKNOWN) {
        counts.add(Format.count(count) + " " + words(state).toLowerCase(Locale.ROOT));
      }
    }
    long hungry = rules.stream().filter(rule -> !rule.memoryWarnings.isEmpty()).count();
    long onCorgi = rules.stream().filter(rule -> rule.rule.matcher().equals(Sweep.CORGI)).count();
    return Format.count(rules.size())
        + (rules.size() == 1 ? " rule, " : " rules, ")
        + Format.count(onCorgi)
        + " on CORGI"
        + (counts.isEmpty() ? "." : ": " + String.join(", ", counts) + ".")
        + (hungry == 0 ? "" : " " + Format.count(hungry) + " can take more than quadratic memory.");
  }

  /** Lists the silent rules first. */
  private Table overview() {
    return new Table(
        "Summary",
        List.of("Rule", "Matcher", "Outlook"),
        rules.stream()
            .sorted(Comparator.comparing(rule -> rule.outlook.state() != Outlook.State.SILENT))
            .map(rule -> List.of(rule.rule.rule(), rule.rule.matcher(), rule.outlookText()))
            .toList());
  }

  @Override
  public String text() {
    StringJoiner out = new StringJoiner("\n", "", "\n");
    out.add(summary()).add(drools.sentence());
    notes.forEach(out::add);
    for (Rule rule : rules) {
      out.add("\nRule \"" + rule.rule.rule() + "\"")
          .add("  " + rule.outlookText())
          .add("  " + rule.matcherText());
      rule.warnings().forEach(warning -> out.add("  " + warning));
      for (int i = 0; i < rule.branches.size(); i++) {
        Branch branch = rule.branches.get(i);
        if (rule.branches.size() > 1) {
          out.add("  Branch " + (i + 1) + " of " + rule.branches.size());
        }
        branch.variables.forEach(
            v ->
                out.add(
                    "    "
                        + v.name
                        + " : "
                        + v.description
                        + (v.counts().isEmpty() ? "" : "  (" + v.counts() + ")")));
        branch.relations.forEach(
            r ->
                out.add(
                    "    "
                        + String.join(" - ", r.variables())
                        + "  "
                        + r.condition()
                        + "  ["
                        + r.structure()
                        + "]"));
        branch.remarks(rule.outlook).forEach(remark -> out.add("  " + remark));
      }
    }
    return out.toString();
  }

  @Override
  public String html() {
    Page page =
        new Page(summary())
            .paragraph("How CORGI sees " + Format.paths(files) + ". " + drools.sentence())
            .list(notes)
            .prose(overview())
            .paragraph(
                "Below, a box is a variable, with the candidates that its relations leave. A solid"
                    + " line is a relation that an index serves; a dashed one is tested fact by"
                    + " fact.");
    for (Rule rule : rules) {
      page.heading(rule.rule.rule())
          .paragraph(rule.outlookText())
          .paragraph(rule.matcherText())
          .list(rule.warnings());
      for (Branch branch : rule.branches) {
        page.graph(branch.picture(rule.outlook)).list(branch.remarks(rule.outlook));
        if (!branch.relations.isEmpty()) {
          page.prose(
              new Table(
                  "Relations",
                  List.of("Variables", "Condition", "Served by"),
                  branch.relations.stream()
                      .map(
                          r ->
                              List.of(
                                  String.join(", ", r.variables()), r.condition(), r.structure()))
                      .toList()));
        }
      }
    }
    return page.html();
  }
}
