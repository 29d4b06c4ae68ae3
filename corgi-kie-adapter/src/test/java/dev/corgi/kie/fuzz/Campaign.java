package dev.corgi.kie.fuzz;

import dev.corgi.kie.fuzz.Verdict.Outcome;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.kie.api.KieBase;

/** The verdicts on a range of seeds of one recipe, and their figures. */
final class Campaign {
  /** The programs that compile, by seed. */
  final SortedMap<Integer, Verdict> verdicts = new TreeMap<>();

  private final Recipe recipe;
  private final int programs;

  Campaign(Recipe recipe, int from, int programs) {
    this.recipe = recipe;
    this.programs = programs;
    int rejectedRuleBase = -1;
    for (int seed = from; seed < from + programs; seed++) {
      int ruleBase = seed / Generator.SCRIPTS_PER_RULE_BASE;
      if (ruleBase == rejectedRuleBase) {
        continue;
      }
      Program program = Generator.program(seed, recipe);
      KieBase base;
      try {
        base = program.build();
      } catch (RuntimeException doesNotCompile) {
        rejectedRuleBase = ruleBase;
        continue;
      }
      verdicts.put(seed, Verdict.of(program, base));
    }
  }

  /** Returns the seeds that fail, with what differs. */
  SortedMap<Integer, String> failures() {
    SortedMap<Integer, String> failures = new TreeMap<>();
    verdicts.forEach(
        (seed, verdict) -> {
          if (verdict.fails()) {
            failures.put(seed, verdict.outcome() + ", " + verdict.why());
          }
        });
    return failures;
  }

  long compared() {
    return verdicts.values().stream().filter(Verdict::compared).count();
  }

  /** Returns the share of steps at which a kind of run first differs in one of some ways. */
  double share(Function<Verdict, Difference> run, Outcome... ways) {
    List<Difference> runs = runs(run);
    return runs.stream().filter(one -> Arrays.asList(ways).contains(one.outcome())).count()
        / Math.max(1.0, steps(run));
  }

  private int steps(Function<Verdict, Difference> run) {
    return runs(run).stream().mapToInt(Difference::steps).sum();
  }

  private List<Difference> runs(Function<Verdict, Difference> run) {
    return verdicts.values().stream().filter(Verdict::compared).map(run).toList();
  }

  @Override
  public String toString() {
    Map<Outcome, Long> outcomes =
        verdicts.values().stream()
            .collect(Collectors.groupingBy(Verdict::outcome, TreeMap::new, Collectors.counting()));
    return "%d facts, %s: %d programs, %d do not compile, %s%n%s%s"
        .formatted(
            recipe.facts(),
            recipe.has(Feature.SETTERS) ? "unannounced setters" : "announced changes",
            programs,
            programs - verdicts.size(),
            outcomes,
            figures("stored", Verdict::stored),
            figures("on demand", Verdict::onDemand));
  }

  private String figures(String name, Function<Verdict, Difference> run) {
    double differ = share(run, Outcome.MATCHES, Outcome.UNANNOUNCED);
    return String.format(
        Locale.ROOT,
        "  %-9s %6d steps: %6.2f%% in the same order, %5.2f%% with other matches%n",
        name,
        steps(run),
        100 * (1 - differ - share(run, Outcome.ORDER)),
        100 * differ);
  }
}
