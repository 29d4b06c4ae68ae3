package dev.corgi.compare.trial;

import dev.corgi.compare.fork.Task;
import dev.corgi.compare.input.Inputs;
import dev.corgi.compare.input.Loaded;
import dev.corgi.compare.report.Report;
import dev.corgi.kie.Corgi;
import dev.corgi.kie.Engine;
import dev.corgi.kie.Explanation;
import dev.corgi.kie.Settings;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.KieSession;

/** Explains the user's rules, with the facts as they are inserted, or as a scenario leaves them. */
public record Explain(Inputs inputs) implements Task<Explanations> {
  @Override
  public Explanations run() {
    Loaded loaded = Loaded.of(inputs);
    boolean hasFacts = !inputs.facts().isEmpty() || inputs.scenario() != null;
    List<Explanation> all;
    if (hasFacts) {
      KieSession session =
          Corgi.newKieSession(loaded.base(), Settings.fromSystemProperties().matcher(Engine.CORGI));
      loaded.newScript().accept(session);
      all = Corgi.explain(session);
      session.dispose();
    } else {
      all = Corgi.explain(loaded.base());
    }
    return new Explanations(
        Report.VERSION,
        "explain",
        inputs.rules(),
        loaded.notes(),
        all.stream()
            .map(
                rule ->
                    new Explanations.Rule(
                        Trial.Placed.of(rule.status()),
                        rule.branches().stream().map(Explain::branch).toList()))
            .toList());
  }

  private static Explanations.Branch branch(Explanation.Branch branch) {
    return new Explanations.Branch(
        branch.variables().stream()
            .map(
                v ->
                    new Explanations.Variable(
                        v.name(), v.description(), boxed(v.facts()), boxed(v.candidates())))
            .toList(),
        branch.relations(),
        branch.bound(),
        branch.hints(),
        branch.emptiedBy().orElse(null));
  }

  private static @Nullable Integer boxed(OptionalInt count) {
    return count.isPresent() ? count.getAsInt() : null;
  }
}
