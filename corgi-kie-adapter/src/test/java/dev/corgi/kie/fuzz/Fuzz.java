package dev.corgi.kie.fuzz;

import dev.corgi.kie.fuzz.Verdict.Outcome;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Runs many random programs, prints the worst failures shrunk, and reports by size. The exit status
 * is 1 if any fails. Beside those of {@link Recipe}, it reads these system properties:
 *
 * <ul>
 *   <li>{@code fuzz.sizes}: the numbers of facts, by default {@code 12,120,2000}
 *   <li>{@code fuzz.setters}: whether changes go unannounced, by default {@code false,true}
 *   <li>{@code fuzz.from} and {@code fuzz.programs}: the seeds, by default 400 from 0
 *   <li>{@code fuzz.shrink}: how many programs to shrink in each run of seeds, by default 3
 *   <li>{@code fuzz.show}: an {@link Outcome} to list and shrink in place of the failures
 *   <li>{@code fuzz.variants}: a regular expression for the names of the variants, by default all
 * </ul>
 */
public final class Fuzz {
  private Fuzz() {}

  public static void main(String[] args) {
    List<Campaign> campaigns = new ArrayList<>();
    for (String setters : System.getProperty("fuzz.setters", "false,true").split(",")) {
      for (String size : System.getProperty("fuzz.sizes", "12,120,2000").split(",")) {
        Recipe recipe =
            Recipe.fromSystemProperties(Integer.parseInt(size), Boolean.parseBoolean(setters));
        Campaign campaign =
            new Campaign(
                recipe,
                Integer.getInteger("fuzz.from", 0),
                Integer.getInteger("fuzz.programs", 400));
        System.out.print(campaign);
        show(campaign, recipe);
        campaigns.add(campaign);
      }
    }
    System.out.println("\nBy size:");
    campaigns.forEach(System.out::print);
    System.exit(campaigns.stream().allMatch(campaign -> campaign.failures().isEmpty()) ? 0 : 1);
  }

  private static void show(Campaign campaign, Recipe recipe) {
    String asked = System.getProperty("fuzz.show");
    Predicate<Verdict> wanted =
        asked == null
            ? Verdict::fails
            : verdict -> verdict.outcome() == Outcome.valueOf(asked.toUpperCase(Locale.ROOT));
    List<Map.Entry<Integer, Verdict>> found =
        campaign.verdicts.entrySet().stream()
            .filter(entry -> wanted.test(entry.getValue()))
            .sorted(Comparator.comparing(entry -> -entry.getValue().outcome().ordinal()))
            .toList();
    found.forEach(
        entry ->
            System.out.printf(
                "  seed %d: %s, %.300s%n",
                entry.getKey(), entry.getValue().outcome(), entry.getValue().why()));
    for (Map.Entry<Integer, Verdict> entry :
        found.subList(0, Math.min(found.size(), Integer.getInteger("fuzz.shrink", 3)))) {
      Outcome outcome = entry.getValue().outcome();
      Program small =
          Shrinker.shrink(
              Generator.program(entry.getKey(), recipe), other -> other.outcome() == outcome);
      System.out.printf(
          "%n// seed %d: %s, %s%n%s%n",
          entry.getKey(), outcome, Verdict.of(small, small.build()).why(), small.asFile());
    }
  }
}
