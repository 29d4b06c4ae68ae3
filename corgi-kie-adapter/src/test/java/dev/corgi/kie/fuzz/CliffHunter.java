package dev.corgi.kie.fuzz;

import dev.corgi.kie.Sessions;
import dev.corgi.kie.fuzz.Race.Lap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.kie.api.KieBase;

/**
 * Times random rules on both matchers, and lists where CORGI is slowest against Phreak and where
 * its time grows faster. A program is a rule under one of six loads: uniform or skewed keys; in
 * bulk, one change at a time, or a large load and then single changes. Its three sizes are chosen
 * so that Phreak stays within a budget. Beside those of {@link Recipe}, it reads these system
 * properties:
 *
 * <ul>
 *   <li>{@code cliffs.from} and {@code cliffs.programs}: the seeds, by default 1,000 from 0
 *   <li>{@code cliffs.millis}: Phreak's budget for one run at the largest size, by default 20
 *   <li>{@code cliffs.loadMillis}: the same for a large load and its changes, by default 500
 *   <li>{@code cliffs.turns}: the runs of each matcher at each size, by default 2
 *   <li>{@code cliffs.worst}: how many programs each list prints, by default 10
 * </ul>
 */
public final class CliffHunter {
  private record Result(int seed, Race race, List<Lap> laps) {
    Lap largest() {
      return laps.get(laps.size() - 1);
    }

    /** The smaller sizes count only where a run is long enough to time. */
    double ratio() {
      return laps.stream()
          .filter(lap -> lap == largest() || lap.corgi() > 1)
          .mapToDouble(Lap::ratio)
          .min()
          .orElseThrow();
    }

    /** Returns by how much the power of the facts in CORGI's time exceeds that in Phreak's. */
    double excessGrowth() {
      Lap first = laps.get(0);
      return first == largest()
          ? 0
          : Math.log(first.ratio() / largest().ratio())
              / Math.log((double) largest().facts() / first.facts());
    }

    Result again() {
      double millis = laps.stream().mapToDouble(lap -> lap.phreak() + lap.corgi()).sum();
      int turns = (int) Math.max(2 * TURNS + 1, SECOND_LOOK_MILLIS / millis);
      try {
        return ratio() < HOPELESS
            ? this
            : new Result(seed, race, race.laps(largest().facts(), turns, Race::median));
      } catch (Watchdog.Overrun ofPhreak) {
        return this;
      }
    }
  }

  private static final int LOADS = 2 * Race.Load.values().length;
  private static final int WARM_UP_PROGRAMS = 16;
  private static final int SECOND_LOOK_MILLIS = 1000;
  private static final double CLIFF = 0.5;
  private static final double SUSPECT = 0.6;
  private static final double HOPELESS = 0.02;
  private static final double FASTER_GROWTH = 0.4;
  private static final int MILLIS = Integer.getInteger("cliffs.millis", 20);
  private static final int LOAD_MILLIS = Integer.getInteger("cliffs.loadMillis", 500);
  private static final int TURNS = Integer.getInteger("cliffs.turns", 2);
  private static final int WORST = Integer.getInteger("cliffs.worst", 10);

  private final List<Result> results = new ArrayList<>();
  private final List<String> failures = new ArrayList<>();
  private int skipped;

  private CliffHunter(int from, int programs) {
    for (int seed = from; seed < from + programs; seed++) {
      hunt(seed);
    }
  }

  public static void main(String[] args) {
    int from = Integer.getInteger("cliffs.from", 0);
    int programs = Integer.getInteger("cliffs.programs", 1000);
    new CliffHunter(from, Math.min(programs, WARM_UP_PROGRAMS));
    new CliffHunter(from, programs).report();
  }

  private void hunt(int seed) {
    int rule = seed / LOADS;
    // One rule in four has no keys, and so only range joins and scans.
    Recipe all = Recipe.fromSystemProperties(rule % 4 == 3 ? 12 : 2000, false);
    Set<Feature> features = EnumSet.noneOf(Feature.class);
    features.addAll(all.features());
    features.removeAll(Set.of(Feature.THROWING, Feature.CLEARING, Feature.QUERY_CALLS));
    Program program = Generator.singleRule(rule, new Recipe(all.facts(), features));
    Race race;
    int facts;
    try {
      KieBase base = program.build();
      if (Variant.needsAnyOrder(base)) {
        skipped++;
        return;
      }
      Race.Load load = Race.Load.values()[seed % LOADS / 2];
      race = new Race(program, base, seed % 2 == 1, load);
      facts = race.sizeWithin(load == Race.Load.LOAD_THEN_CHANGES ? LOAD_MILLIS : MILLIS);
    } catch (RuntimeException faultOfStockDrools) {
      skipped++;
      return;
    }
    try {
      results.add(new Result(seed, race, race.laps(facts, TURNS, Race::best)));
    } catch (RuntimeException e) {
      // A lap counts an overrun of CORGI's as its time, so one that comes here is Phreak's.
      if (!(e instanceof Watchdog.Overrun) && runsOnPhreak(race, facts)) {
        failures.add("seed %d throws %.200s".formatted(seed, e));
      } else {
        skipped++;
      }
    }
  }

  private static boolean runsOnPhreak(Race race, int most) {
    try {
      for (int facts = most; facts >= Math.max(1, most / 16); facts /= 2) {
        race.time(Sessions.PHREAK, facts);
      }
      return true;
    } catch (RuntimeException faultOfStockDrools) {
      return false;
    }
  }

  private void report() {
    // Short timings are partly noise or code that the JIT has yet to compile, so every suspect is
    // timed again, for about a second.
    results.replaceAll(
        one -> one.ratio() < SUSPECT || one.excessGrowth() > FASTER_GROWTH ? one.again() : one);
    Comparator<Result> byRatio = Comparator.comparingDouble(Result::ratio);
    Comparator<Result> byGrowth = Comparator.comparingDouble(Result::excessGrowth).reversed();
    List<Result> growing =
        results.stream()
            .filter(result -> result.excessGrowth() > FASTER_GROWTH)
            .sorted(byGrowth)
            .toList();
    results.sort(byRatio);
    System.out.println("Worst ratios, Phreak's time over CORGI's:");
    results.stream().limit(WORST).forEach(CliffHunter::print);
    System.out.println("Times that grow faster than Phreak's:");
    growing.stream().limit(WORST).forEach(CliffHunter::print);
    failures.forEach(System.out::println);
    System.out.printf(
        Locale.ROOT,
        "%d timed, %d fail on stock Drools or stay there, %d fail on CORGI; geometric mean %.2fx%n"
            + "Below %.1fx: %s%nGrowing faster: %s%n",
        results.size(),
        skipped,
        failures.size(),
        Math.exp(
            results.stream()
                .mapToDouble(one -> Math.log(one.largest().ratio()))
                .average()
                .orElse(0)),
        CLIFF,
        results.stream().filter(one -> one.ratio() < CLIFF).map(Result::seed).toList(),
        growing.stream().map(Result::seed).toList());
  }

  private static void print(Result result) {
    System.out.printf(
        Locale.ROOT,
        "%n// seed %d: %.3fx, growth n^%+.1f against Phreak's; %s%n",
        result.seed(),
        result.ratio(),
        result.excessGrowth(),
        result.race());
    for (Lap lap : result.laps()) {
      System.out.printf(
          Locale.ROOT,
          "// %5d facts: Phreak %8.2f ms, CORGI %8.2f ms%n",
          lap.facts(),
          lap.phreak(),
          lap.corgi());
    }
    System.out.println(
        result.race().program().rules().stream()
            .flatMap(List::stream)
            .collect(Collectors.joining()));
  }
}
