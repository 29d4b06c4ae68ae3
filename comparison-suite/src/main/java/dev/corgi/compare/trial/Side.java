package dev.corgi.compare.trial;

import static java.util.Objects.requireNonNull;

import dev.corgi.compare.fork.Answer;
import dev.corgi.compare.fork.Fork;
import dev.corgi.compare.fork.Status;
import dev.corgi.compare.fork.Task;
import dev.corgi.compare.report.Measurement;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One engine of a comparison: its JVM, and what has come of it so far. */
final class Side implements AutoCloseable {
  final String engine;
  final Trial trial;
  final Path log;
  Answer<Trial.Fired> fired = Answer.none(Status.SKIPPED, "");
  Measurement cost;
  Map<String, RuleCost> ruleCosts = Map.of();

  private final Fork fork;

  Side(String engine, Trial trial, Fork fork, Path folder) {
    this.engine = engine;
    this.trial = trial;
    this.fork = fork;
    log = folder.resolve(engine);
    cost = Measurement.missing("run", engine, fired);
  }

  /** Compiles and fires. */
  Answer<Trial.Read> start() {
    Answer<Trial.Read> read = fork.prepare(new Trial.Load(trial.inputs()), Trial.Read.class);
    keep(read.then(() -> run(log, List.of())));
    return read;
  }

  /** Fires in a new JVM, so that static fields begin as they did for the first run. */
  Answer<Trial.Fired> runAnew(Path file, List<String> ignored) {
    fork.close();
    return fork.prepare(new Trial.Load(trial.inputs()), Trial.Read.class)
        .then(() -> run(file, ignored));
  }

  /** Fires again, with some fields left out of the log. */
  void repeat(List<String> ignored) {
    keep(runAnew(log, ignored));
  }

  private void keep(Answer<Trial.Fired> answer) {
    fired = answer;
    if (!answer.isOk()) {
      cost = Measurement.missing("run", engine, answer);
    }
  }

  /** Runs again up to a firing, to see its facts as they were then. */
  Comparison.@Nullable Firing replay(
      long number, Comparison.@Nullable Firing logged, List<String> ignored) {
    if (logged == null) {
      return null;
    }
    Trial shorter = new Trial(trial.inputs(), number, trial.rewritten());
    Answer<Trial.Fired> again =
        ask(new Trial.Log(shorter, log + "-replay", ignored), Trial.Fired.class);
    Comparison.Firing seen = again.isOk() ? again.get().atLimit() : null;
    return seen != null && seen.rule().equals(logged.rule()) ? seen : logged;
  }

  /** Counts each rule's cost, and returns what went wrong, or null. */
  @Nullable String countRules(boolean timed) {
    Answer<RuleCost.All> counted = RuleCost.measure(fork, trial, timed);
    ruleCosts = counted.isOk() ? counted.get().byRule() : Map.of();
    return counted.isOk() ? null : counted.problem();
  }

  /** Returns null if the run did not finish. */
  Trial.@Nullable RuleFirings firingsOf(Trial.Placed rule) {
    return fired.isOk()
        ? fired.get().byRule().getOrDefault(rule.key(), Trial.RuleFirings.NONE)
        : null;
  }

  /** Returns how often each rule fired. */
  static Map<String, Long> counts(Trial.Fired fired) {
    return fired.byRule().entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, rule -> rule.getValue().count()));
  }

  private Answer<Trial.Fired> run(Path file, List<String> ignored) {
    Answer<Trial.Fired> answer =
        ask(new Trial.Log(trial, file.toString(), ignored), Trial.Fired.class);
    return answer.isOk() && answer.get().failure() != null
        ? Answer.none(Status.FAILED, requireNonNull(answer.get().failure()))
        : answer;
  }

  <R> Answer<R> ask(Task<R> task, Class<R> type) {
    return fork.ask(task, type);
  }

  @Override
  public void close() {
    fork.close();
  }
}
