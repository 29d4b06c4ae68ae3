package dev.corgi.kie;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.JoinKeys;
import dev.corgi.core.internal.graph.Pattern;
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
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts a rule's graphs into words. */
final class Explainer {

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
      for (int i = 0; i < kind.conditions().size(); i++) {
        Condition condition = kind.conditions().get(i);
        add(condition.reads(), step, condition.text(), structureOf(step, i));
      }
    } else if (kind.pattern() == null && kind.group() == null) {
      add(step.reads(), step, step.label(), "computed during iteration");
    } else {
      String conditions =
          conditionsIn(step).map(Condition::text).distinct().collect(Collectors.joining(", "));
      String structure =
          kind.group() != null
              ? (Costs.isTallied(step) ? "counted along the graph" : "nested search")
              : IntStream.range(0, kind.conditions().size())
                  .mapToObj(i -> structureOf(step, i))
                  .distinct()
                  .collect(Collectors.joining(", then "));
      add(
          step.reads(),
          step,
          conditions.isEmpty() ? step.label() : conditions,
          structure.isEmpty() ? "one derived value" : structure);
    }
    hint(step);
  }

  /** Returns what an index makes of a step's condition, or null where Phreak's own serves it. */
  private static JoinKeys.@Nullable Use useOf(Step step, int condition) {
    Pattern pattern = step.pattern();
    int index = condition - (pattern == null ? 0 : pattern.lookup().width());
    List<JoinKeys.Use> uses =
        pattern != null
            ? pattern.keys().get().uses()
            : followsProduct(step) ? ((Step.Filter) step.kind()).keys().get().uses() : List.of();
    return index < 0 ? null : index < uses.size() ? uses.get(index) : JoinKeys.Use.UNKNOWN;
  }

  private static boolean followsProduct(Step step) {
    Step before = requireNonNull(step.parent());
    return before.position() > 0 && before.kind().joins() && before.kind().conditions().isEmpty();
  }

  private static String structureOf(Step step, int condition) {
    JoinKeys.Use use = useOf(step, condition);
    if (use == null) {
      return requireNonNull(step.pattern()).lookup().operator().isOrder()
          ? "sorted keys"
          : "hash index";
    }
    return switch (use) {
      case EQUALITY -> "hash index";
      case RANGE -> "sorted keys";
      case MEMBERSHIP -> "hash index of the members";
      case ALTERNATIVES -> "an index for each alternative";
      case NONE -> "no index: it rules out too few pairs";
      case UNKNOWN, AFTER_UNKNOWN -> "no index: tested pair by pair";
    };
  }

  private void hint(Step step) {
    RulePlan group = step.kind().group();
    if (group != null) {
      group.steps().forEach(this::hint);
    }
    List<Condition> conditions = step.kind().conditions();
    for (int i = 0; i < conditions.size(); i++) {
      JoinKeys.Use use = useOf(step, i);
      boolean isEval = step.kind() instanceof Step.Filter;
      if ((use == JoinKeys.Use.UNKNOWN || use == JoinKeys.Use.AFTER_UNKNOWN)
          && conditions.get(i).reads().length > (isEval ? 1 : 0)) {
        String advice =
            use == JoinKeys.Use.AFTER_UNKNOWN
                ? "no index may skip a pair for which an earlier constraint might throw, so write"
                    + " it before those that have no index"
                : isEval && !followsProduct(step)
                    ? "write it as a constraint of the later pattern, which an index can serve"
                    : "an index needs a comparison with this pattern's fact on one side and earlier"
                        + " facts on the other, made of properties, arithmetic and the JDK's"
                        + " methods; a getter can do the rest";
        hints.add("`" + conditions.get(i).text() + "` is tested pair by pair: " + advice + ".");
      }
    }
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

  private boolean isShown(int position) {
    return !path.names().get(position).isEmpty();
  }
}
