package dev.corgi.compare;

import dev.corgi.compare.fork.Answer;
import dev.corgi.compare.fork.BadInput;
import dev.corgi.compare.fork.ClassPath;
import dev.corgi.compare.fork.Fork;
import dev.corgi.compare.fork.Status;
import dev.corgi.compare.input.Inputs;
import dev.corgi.compare.trial.Comparer;
import dev.corgi.compare.trial.Explain;
import dev.corgi.compare.trial.Explanations;
import dev.corgi.compare.trial.Host;
import dev.corgi.compare.trial.RuleCost;
import dev.corgi.compare.trial.Trial;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "explain",
    description =
        "Finds the slow rules, with a rewrite where there is one, and says why a rule is silent.",
    footer = {
      "%nExamples:",
      "  corgi explain rules/",
      "  corgi explain pricing.drl --facts facts.json --fire"
    })
final class ExplainCommand implements Callable<Integer> {
  @Mixin private InputOptions input;

  @Option(
      names = "--fire",
      description =
          "Fire the rules first, and measure what each costs Phreak. They run several times.")
  private boolean fire;

  @Option(
      names = "--rule",
      paramLabel = "NAME",
      description = "Only the rules of this name, in which * stands for any text. Repeatable.")
  private List<String> rules = new ArrayList<>();

  @Mixin private CapOptions caps = new CapOptions(60);
  @Mixin private OutputOptions output;

  @Override
  public Integer call() throws IOException {
    ClassPath classPath = input.classPath(List.of());
    Inputs inputs = input.inputs(classPath, "corgi");
    if (fire && !inputs.hasFacts()) {
      throw new BadInput("--fire needs facts. Give --facts FILE or --scenario CLASS.");
    }
    output.check();

    try (Fork fork = new Fork(caps.capsFor(inputs.facts()), classPath, inputs.matcherSetting())) {
      Answer<Trial.Read> read = fork.prepare(new Trial.Load(inputs), Trial.Read.class);
      Answer<Explanations> answer =
          read.then(
              () -> {
                Host drools = new Host(read.get().drools(), classPath.hasUsersDrools());
                return fork.ask(
                    new Explain(inputs, classPath.notes(), drools, fire), Explanations.class);
              });
      if (!answer.isOk()) {
        return Main.refuse(
            "The explanation did not finish: "
                + answer.problem()
                + (answer.status() == Status.FAILED
                    ? "."
                    : ". Try it without facts, or with a larger --heap or --timeout."),
            Main.UNFINISHED);
      }
      Explanations chosen = answer.get().only(rules);
      output.publish(fire ? chosen.withCosts(onPhreak(inputs, classPath)) : chosen, false);
      return 0;
    }
  }

  private Answer<RuleCost.All> onPhreak(Inputs inputs, ClassPath classPath) {
    try (Fork fork = new Fork(caps.capsFor(inputs.facts()), classPath, "phreak")) {
      return fork.prepare(new Trial.Load(inputs), Trial.Read.class)
          .then(() -> RuleCost.measure(fork, new Trial(inputs, Comparer.RUNAWAY, false), true));
    }
  }
}
