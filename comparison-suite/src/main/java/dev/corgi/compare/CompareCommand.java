package dev.corgi.compare;

import dev.corgi.compare.fork.BadInput;
import dev.corgi.compare.fork.ClassPath;
import dev.corgi.compare.input.Inputs;
import dev.corgi.compare.report.Demands;
import dev.corgi.compare.report.Sweep;
import dev.corgi.compare.trial.Comparer;
import dev.corgi.compare.trial.Comparison;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "compare",
    description = "Runs your rules on both matchers: do they fire the same, and how fast?",
    footer = {
      "%nExamples:",
      "  corgi compare rules/ --facts facts.json",
      "  corgi compare pricing.drl --facts Order=orders.csv --facts Customer=customers.csv",
      "  corgi compare my-project/ --facts day.jsonl --global log --focus pricing",
      "  corgi compare new.drl --against old.drl --facts facts.json",
      "  corgi compare app-kjar.jar --classpath target/classes --scenario com.example.Day"
    })
final class CompareCommand implements Callable<Integer> {
  @Mixin private InputOptions input;

  @Option(
      names = "--limit",
      paramLabel = "N",
      description =
          "Stop after N firings. Without it, a million count as a rule base that never stops.")
  private @Nullable Long limit;

  @Option(
      names = "--timing",
      paramLabel = "SECONDS",
      description =
          "How long to wait for the ratio of the times to settle; 0 to time nothing (default:"
              + " ${DEFAULT-VALUE}).")
  private int timing = 30;

  @Option(
      names = "--against",
      paramLabel = "OLD_RULES",
      description =
          "Compare RULES with an earlier version of them, both on Phreak unless --matcher names"
              + " another. Repeatable.")
  private List<String> against = new ArrayList<>();

  @Mixin private GateOptions gate;
  @Mixin private CapOptions caps = new CapOptions(60);
  @Mixin private OutputOptions output;

  @Override
  public Integer call() throws IOException {
    ClassPath classPath = input.classPath(List.of());
    Inputs inputs = input.inputs(classPath, against.isEmpty() ? "corgi" : "phreak");
    if (!inputs.hasFacts()) {
      throw new BadInput(
          "There are no facts to compare on. Give --facts FILE or --scenario CLASS.");
    } else if (limit != null && limit < 1) {
      throw new BadInput("--limit is " + limit + ". Use 1 or more.");
    }
    output.check();
    int seconds = Main.within("--timing", timing, 0, 1_000_000);

    Demands demands = gate.demands(0);
    Comparer.Entrant baseline =
        against.isEmpty()
            ? new Comparer.Entrant(Sweep.PHREAK, inputs, classPath, "phreak")
            : new Comparer.Entrant(
                Comparison.OLD,
                inputs.withRules(against),
                input.classPath(against),
                inputs.matcherSetting());
    Comparer.Entrant candidate =
        new Comparer.Entrant(
            against.isEmpty() ? Sweep.CORGI : Comparison.NEW,
            inputs,
            classPath,
            inputs.matcherSetting());
    Comparison comparison =
        new Comparer(baseline, candidate, caps.capsFor(inputs.facts()), limit, demands)
            .run(seconds);
    output.publish(comparison, comparison.verdict() == Comparison.Verdict.UNFINISHED);
    return gate.conclude("compare", comparison.checks());
  }
}
