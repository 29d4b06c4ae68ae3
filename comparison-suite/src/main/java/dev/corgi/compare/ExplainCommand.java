package dev.corgi.compare;

import dev.corgi.compare.fork.Answer;
import dev.corgi.compare.fork.Fork;
import dev.corgi.compare.input.Inputs;
import dev.corgi.compare.trial.Explain;
import dev.corgi.compare.trial.Explanations;
import dev.corgi.compare.trial.Trial;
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
  public Integer call() {
    Inputs inputs = input.inputs();
    output.check();
    try (Fork fork = new Fork(caps.caps(), input.classPath())) {
      Answer<Explanations> answer =
          fork.prepare(new Trial.Load(inputs), Trial.Read.class)
              .then(() -> fork.ask(new Explain(inputs), Explanations.class));
      if (!answer.isOk()) {
        return Main.refuse(
            "The explanation did not finish: "
                + answer.problem()
                + ". Try it without facts, or with a larger --heap or --timeout.",
            Main.UNFINISHED);
      }
      output.publish(answer.get(), false);
      return 0;
    }
  }
}
