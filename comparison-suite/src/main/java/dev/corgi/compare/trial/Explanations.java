package dev.corgi.compare.trial;

import dev.corgi.compare.fork.Answer;
import dev.corgi.compare.fork.BadInput;
import dev.corgi.compare.input.Names;
import dev.corgi.compare.joins.SlowJoin;
import dev.corgi.compare.report.Format;
import dev.corgi.compare.report.GraphPicture;
import dev.corgi.compare.report.Report;
import dev.corgi.compare.silence.Outlook;
import dev.corgi.kie.Explanation;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;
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

  /**
   * A rule, with one branch per alternative of a top-level {@code or}.
   *
   * @param source its file and line, or the empty string
   * @param rewrite conditions for which Phreak has more indexes, if any were found
   * @param searched whether CORGI searched it or stored its rows; null if it did neither
   * @param phreakCost null unless the rules were fired
   */
  public record Rule(
      Trial.Placed rule,
      List<Branch> branches,
      Outlook outlook,
      List<String> memoryWarnings,
      String source,
      List<SlowJoin> slowJoins,
      @Nullable String rewrite,
      @Nullable Boolean searched,
      @Nullable RuleCost phreakCost) {
    Rule withCost(@Nullable RuleCost cost) {
      return new Rule(
          rule, branches, outlook, memoryWarnings, source, slowJoins, rewrite, searched, cost);
    }

    String title() {
      return Format.quoted(rule.rule()) + (source.isEmpty() ? "" : " (" + source + ")");
    }

    /** Returns its matcher in a few words. */
    String matcher() {
      return rule.matcher() + (searched == null ? "" : searched ? ", searched" : ", stored");
    }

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
          : "Runs on "
              + rule.matcher()
              + ", because "
              + rule.reason()
              + "."
              + (searched == null
                  ? ""
                  : searched ? " Its joins were searched." : " Its rows were stored.");
    }
  }

  /** As {@link Explanation.Variable}, with null for a count that is unknown. */
  public record Variable(
      String name, String description, @Nullable Integer facts, @Nullable Integer candidates) {
    String counts() {
      return facts == null || candidates == null || facts == 0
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
        boolean scans = relation.structure().matches("no index.*|.*during iteration");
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

  static String words(Outlook.State state) {
    return switch (state) {
      case READY -> "Can fire";
      case FIRED -> "Fired";
      case WAITING -> "Not yet";
      case SILENT -> "Silent";
      case UNKNOWN -> "Open";
    };
  }

  /** Adds what the rules cost Phreak, or a note on why that is unknown. */
  public Explanations withCosts(Answer<RuleCost.All> costs) {
    if (!costs.isOk()) {
      String note =
          "Phreak did not finish these facts ("
              + costs.problem()
              + "), so its costs are estimates.";
      return new Explanations(
          version,
          command,
          files,
          Stream.concat(notes.stream(), Stream.of(note)).toList(),
          rules,
          drools);
    }
    return with(
        rules.stream()
            .map(rule -> rule.withCost(costs.get().byRule().get(rule.rule.key())))
            .toList());
  }

  /** Keeps the rules of some names, in which {@code *} stands for any text. No names keep all. */
  public Explanations only(List<String> names) {
    for (String name : names) {
      if (rules.stream().noneMatch(rule -> isNamed(rule, name))) {
        throw new BadInput(
            "--rule: there is no rule \""
                + name
                + "\". "
                + Names.suggest(name, rules.stream().map(rule -> rule.rule.rule()).toList()));
      }
    }
    return names.isEmpty()
        ? this
        : with(
            rules.stream()
                .filter(rule -> names.stream().anyMatch(name -> isNamed(rule, name)))
                .toList());
  }

  private static boolean isNamed(Rule rule, String name) {
    return FilenameUtils.wildcardMatch(rule.rule.rule(), name) || rule.rule.key().equals(name);
  }

  private Explanations with(List<Rule> other) {
    return new Explanations(version, command, files, notes, other, drools);
  }

  @Override
  public String text() {
    return new ExplanationLayout(this).text();
  }

  @Override
  public String html() {
    return new ExplanationLayout(this).html();
  }
}
