package dev.corgi.compare.trial;

import dev.corgi.compare.fork.Answer;
import dev.corgi.compare.fork.Fork;
import dev.corgi.compare.fork.Status;
import dev.corgi.compare.fork.Task;
import dev.corgi.kie.Corgi;
import dev.corgi.kie.RuleCounts;
import dev.corgi.kie.Settings;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What matching one rule took in one run.
 *
 * @param millis the least of several runs; null after only one, whose time is that of a cold JVM
 * @param rows the most partial matches that it held
 * @param searched whether CORGI searched one of its joins, in place of storing the rows
 */
public record RuleCost(@Nullable Double millis, long rows, boolean searched) {
  private static final int RUNS = 4;
  private static final long ENOUGH_NANOS = 10_000_000_000L;

  /** The costs of all rules, each under its package, a dot and its name. */
  public record All(Map<String, RuleCost> byRule) {}

  /** Runs once, with the rules counted. */
  public record Count(Trial trial) implements Task<All> {
    @Override
    public All run() {
      return during(() -> LiveFacts.dispose(trial.runner().get()));
    }
  }

  /** Counts the KieSessions that an action creates. */
  static All during(Runnable action) {
    Map<String, RuleCounts> before = new HashMap<>();
    Corgi.counts().forEach(rule -> before.put(key(rule), rule));
    return Corgi.with(
        Settings.fromSystemProperties().metrics(true),
        () -> {
          action.run();
          Map<String, RuleCost> costs = new HashMap<>();
          Corgi.counts().forEach(rule -> costs.put(key(rule), since(before.get(key(rule)), rule)));
          return new All(costs);
        });
  }

  private static String key(RuleCounts rule) {
    return rule.packageName() + "." + rule.rule();
  }

  private static RuleCost since(@Nullable RuleCounts before, RuleCounts now) {
    long earlier = before == null ? 0 : before.phreakNanos() + before.corgiNanos();
    return new RuleCost(
        (double) (now.phreakNanos() + now.corgiNanos() - earlier) / 1e6,
        Math.max(now.phreakRows(), now.corgiRows()),
        now.searched() > (before == null ? 0 : before.searched()));
  }

  /**
   * Has a JVM count some runs.
   *
   * @param timed false for one run, which gives no times
   */
  public static Answer<All> measure(Fork fork, Trial trial, boolean timed) {
    long start = System.nanoTime();
    Map<String, RuleCost> least = new HashMap<>();
    int runs = 0;
    do {
      Answer<All> answer = fork.ask(new Count(trial), All.class);
      if (!answer.isOk()) {
        return answer;
      }
      answer
          .get()
          .byRule
          .forEach(
              (rule, cost) ->
                  least.merge(
                      rule,
                      timed ? cost : new RuleCost(null, cost.rows, cost.searched),
                      (one, other) -> one.time() < other.time() ? one : other));
      runs++;
    } while (timed && runs < RUNS && (runs < 2 || System.nanoTime() - start < ENOUGH_NANOS));
    return new Answer<>(Status.OK, new All(least), "");
  }

  /** Returns the milliseconds, or 0 if there are none. */
  double time() {
    return millis == null ? 0 : millis;
  }
}
