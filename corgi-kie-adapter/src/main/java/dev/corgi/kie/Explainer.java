package dev.corgi.kie;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Operator;
import dev.corgi.core.internal.graph.Relation;
import dev.corgi.core.internal.graph.RulePlan;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.search.Survey;
import dev.corgi.kie.internal.seam.Snapshot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Puts a rule's graphs into words. */
final class Explainer {
  private static final Pattern COMPARES = Pattern.compile("[=!<>]=|[<>]");

  private final Snapshot.Path path;
  private final List<Explanation.Relation> relations = new ArrayList<>();
  private final Set<String> hints = new LinkedHashSet<>();

  private Explainer(Snapshot.Path path) {
    this.path = path;
  }

  static Explanation.Branch explain(Snapshot.Path path) {
    return new Explainer(path).branch();
  }

  private Explanation.Branch branch() {
    Survey survey = path.survey();
    List<Explanation.Variable> variables = new ArrayList<>();
    for (Step step : path.graph().steps()) {
      int position = step.position();
      if (isShown(position) && !(step.kind() instanceof Step.Filter)) {
        boolean counted = survey != null && survey.facts()[position] >= 0;
        variables.add(
            new Explanation.Variable(
                path.names().get(position),
                step.label(),
                counted
                    ? OptionalInt.of(requireNonNull(survey).facts()[position])
                    : OptionalInt.empty(),
                counted
                    ? OptionalInt.of(requireNonNull(survey).candidates()[position])
                    : OptionalInt.empty()));
      }
      describe(step);
    }
    return new Explanation.Branch(
        List.copyOf(variables),
        relations.stream().distinct().toList(),
        Costs.of(path),
        List.copyOf(hints),
        Optional.ofNullable(survey == null ? null : survey.emptiedBy()));
  }

  private void describe(Step step) {
    Step.Kind kind = step.kind();
    if (kind.joins() || (kind.pattern() == null && kind.group() == null && !kind.computes())) {
      for (Condition condition : kind.conditions()) {
        add(
            condition.reads(),
            step,
            condition.text(),
            kind.joins() && condition.relation() == null && condition.reads().length == 1
                ? "bit matrix"
                : structureOf(condition));
      }
    } else if (kind.pattern() == null && kind.group() == null) {
      add(step.reads(), step, step.label(), "computed during iteration");
    } else {
      String conditions =
          conditionsIn(step).map(Condition::text).distinct().collect(Collectors.joining(", "));
      String structure =
          kind.group() != null
              ? (Costs.isTallied(step) ? "counted along the graph" : "nested search")
              : kind.conditions().stream()
                  .map(Explainer::structureOf)
                  .distinct()
                  .collect(Collectors.joining(", then "));
      add(
          step.reads(),
          step,
          conditions.isEmpty() ? step.label() : conditions,
          structure.isEmpty() ? "one derived value" : structure);
    }
    conditionsIn(step).filter(condition -> condition.relation() == null).forEach(this::hint);
  }

  private static String structureOf(Condition condition) {
    Relation relation = condition.relation();
    if (relation == null) {
      return "tested during iteration";
    }
    return relation.operator() == Operator.EQUAL
        ? "hash index"
        : relation.operator().isOrder() ? "sorted keys" : "exclusions";
  }

  private static Stream<Condition> conditionsIn(Step step) {
    RulePlan group = step.kind().group();
    return group == null
        ? step.kind().conditions().stream()
        : group.steps().stream().flatMap(Explainer::conditionsIn);
  }

  private void add(int[] reads, Step step, String condition, String structure) {
    IntStream own =
        step.kind() instanceof Step.Filter ? IntStream.empty() : IntStream.of(step.position());
    List<String> names =
        IntStream.concat(Arrays.stream(reads), own)
            .filter(this::isShown)
            .mapToObj(path.names()::get)
            .toList();
    relations.add(new Explanation.Relation(names, condition, structure));
  }

  private void hint(Condition condition) {
    String text = condition.text();
    String advice = null;
    if (text.startsWith("eval(")) {
      advice =
          condition.reads().length > 1
              ? "if it compares two values, write it as a constraint of the later pattern, which an"
                  + " index can serve"
              : null;
    } else if (text.contains("||")) {
      advice =
          "no index serves ||; write one pattern per alternative and join them with or, if at most"
              + " one can hold";
    } else if (text.contains(".equals(")) {
      advice = "write == in place of equals() to get a hash index";
    } else if (text.contains(".compareTo(")
        || text.contains(".isBefore(")
        || text.contains(".isAfter(")) {
      advice = "write < or > in place of the method to get sorted keys";
    } else if (text.contains("Math.abs(")) {
      advice = "write it as two bounds, such as x >= $a.x - 5, x <= $a.x + 5, to get one range";
    } else if (text.contains(" contains ") || text.contains(" memberOf ")) {
      advice = "insert the elements as facts and join them with == to get a hash index";
    } else if (COMPARES.matcher(text).find() && condition.reads().length > 0) {
      advice =
          "an index needs a property of this pattern alone on one side, and on the other a property"
              + " of one earlier fact, of the same type; a getter can do the arithmetic";
    }
    if (advice != null) {
      hints.add("`" + text + "` is tested pair by pair: " + advice + ".");
    }
  }

  private boolean isShown(int position) {
    return !path.names().get(position).isEmpty();
  }
}
