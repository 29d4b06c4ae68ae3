package dev.corgi.kie.fuzz;

import dev.corgi.kie.fuzz.Verdict.Outcome;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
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

  /** Counts the programs that agree to their end. */
  long agreed() {
    return verdicts.values().stream().filter(one -> one.outcome() == Outcome.AGREES).count();
  }

  @Override
  public String toString() {
    Map<String, Long> outcomes =
        verdicts.values().stream()
            .collect(
                Collectors.groupingBy(
                    one -> one.outcome() == Outcome.STOCK_FAULT ? one.why() : one.outcome().name(),
                    TreeMap::new,
                    Collectors.counting()));
    return "%d facts, %s: %d programs, %d do not compile, %d steps agree, %s%n"
        .formatted(
            recipe.facts(),
            recipe.has(Feature.SETTERS) ? "unannounced setters" : "announced changes",
            programs,
            programs - verdicts.size(),
            verdicts.values().stream().mapToInt(Verdict::steps).sum(),
            outcomes);
  }
}
