package dev.corgi.compare;

import dev.corgi.compare.fork.Answer;
import dev.corgi.compare.fork.ClassPath;
import dev.corgi.compare.fork.Fork;
import dev.corgi.compare.fork.Status;
import dev.corgi.compare.input.Inputs;
import dev.corgi.compare.trial.Explain;
import dev.corgi.compare.trial.Explanations;
import dev.corgi.compare.trial.Host;
import dev.corgi.compare.trial.Trial;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "explain",
    description = "Shows how each rule is matched and, with facts, why it is slow or silent.",
    footer = {
      "%nExamples:",
      "  corgi explain rules/",
      "  corgi explain pricing.drl --facts facts.json --json"
    })
final class ExplainCommand implements Callable<Integer> {
  @Mixin private InputOptions input;
  @Mixin private CapOptions caps = new CapOptions(60);
  @Mixin private OutputOptions output;

  @Override
  public Integer call() throws IOException {
    ClassPath classPath = input.classPath();
    Inputs inputs = input.inputs(classPath);
    output.check();

    try (Fork fork = new Fork(caps.capsFor(inputs.facts()), classPath, inputs.matcherSetting())) {
      Answer<Trial.Read> read = fork.prepare(new Trial.Load(inputs), Trial.Read.class);
      Answer<Explanations> answer =
          read.then(
              () -> {
                Host drools = new Host(read.get().drools(), classPath.hasUsersDrools());
                return fork.ask(new Explain(inputs, classPath.notes(), drools), Explanations.class);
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
      output.publish(answer.get(), false);
      return 0;
    }
  }
}
