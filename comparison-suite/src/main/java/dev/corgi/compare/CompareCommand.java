package dev.corgi.compare;

import dev.corgi.compare.fork.BadInput;
import dev.corgi.compare.input.Inputs;
import dev.corgi.compare.trial.Comparer;
import dev.corgi.compare.trial.Comparison;
import java.io.IOException;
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

  @Mixin private CapOptions caps = new CapOptions(60);
  @Mixin private OutputOptions output;

  @Override
  public Integer call() throws IOException {
    Inputs inputs = input.inputs();
    if (inputs.facts().isEmpty() && inputs.scenario() == null) {
      throw new BadInput(
          "There are no facts to compare on. Give --facts FILE or --scenario CLASS.");
    } else if (limit != null && limit < 1) {
      throw new BadInput("--limit is " + limit + ". Use 1 or more.");
    }
    output.check();
    Comparison comparison = new Comparer(inputs, input.classPath(), caps.caps(), limit).run();
    output.publish(comparison, comparison.verdict() == Comparison.Verdict.UNFINISHED);
    return switch (comparison.verdict()) {
      case IDENTICAL, REORDERED -> 0;
      case DIFFERENT -> Main.DIFFERENT;
      case UNFINISHED -> Main.UNFINISHED;
    };
  }
}
