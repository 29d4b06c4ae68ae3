package dev.corgi.compare.trial;

import dev.corgi.compare.fork.BadInput;
import dev.corgi.compare.fork.Failures;
import dev.corgi.compare.fork.Task;
import dev.corgi.compare.input.Inputs;
import dev.corgi.compare.input.Loaded;
import dev.corgi.compare.report.Report;
import dev.corgi.compare.silence.Outlooks;
import dev.corgi.compare.silence.Scene;
import dev.corgi.kie.Corgi;
import dev.corgi.kie.Explanation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.drools.core.common.InternalFactHandle;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/** Explains the user's rules, with the facts as they are inserted, or as a scenario leaves them. */
public record Explain(Inputs inputs, List<String> notes, Host drools)
    implements Task<Explanations> {
  private static final Pattern GROUP = Pattern.compile("(not|exists|accumulate) \\(.*");

  @Override
  public Explanations run() {
    Loaded loaded = Loaded.of(inputs);
    Scene scene = new Scene();
    KieSession session = inputs.hasFacts() ? filled(loaded, scene) : null;
    try {
      return explain(loaded, scene, session);
    } catch (RuntimeException e) {
      String advice = session == null ? "" : Trial.unsetGlobals(session, e);
      throw advice.isEmpty() ? e : new BadInput(Failures.describe(e) + advice + ".");
    }
  }

  private Explanations explain(Loaded loaded, Scene scene, @Nullable KieSession session) {
    List<Explanation> all = session == null ? Corgi.explain(loaded.base()) : Corgi.explain(session);
    Outlooks outlooks = new Outlooks(loaded, all, scene, session);
    Map<List<String>, Trial.Placed> placements = new HashMap<>();
    Trial.placements(inputs)
        .forEach(rule -> placements.put(List.of(rule.packageName(), rule.rule()), rule));
    List<Explanations.Rule> rules = new ArrayList<>();
    for (Explanation rule : all) {
      Trial.Placed placed = Trial.Placed.of(rule.status());
      rules.add(
          new Explanations.Rule(
              session == null
                  ? placements.getOrDefault(List.of(placed.packageName(), placed.rule()), placed)
                  : placed,
              rule.branches().stream().map(Explain::branch).toList(),
              outlooks.of(rule),
              memoryWarnings(rule, outlooks)));
    }
    return new Explanations(
        Report.VERSION,
        "explain",
        inputs.rules(),
        Stream.concat(notes.stream(), loaded.notes().stream()).toList(),
        rules,
        drools);
  }

  /** Returns a session with the facts: a second one, if the scenario has disposed of the first. */
  private static KieSession filled(Loaded loaded, Scene scene) {
    KieSession session = loaded.newSession();
    LiveFacts facts = new LiveFacts();
    session.addEventListener(scene);
    session.addEventListener(facts);
    loaded.newScript().accept(session);
    if (!LiveFacts.isDisposed(session)) {
      return session;
    }
    KieSession copy = loaded.newSession();
    for (String name : session.getGlobals().getGlobalKeys()) {
      copy.setGlobal(name, session.getGlobals().get(name));
    }
    for (FactHandle fact : facts.handles) {
      copy.getEntryPoint(((InternalFactHandle) fact).getEntryPointName()).insert(fact.getObject());
    }
    return copy;
  }

  /** Only the text of a consequence tells that its matches support logical facts. */
  private static List<String> memoryWarnings(Explanation rule, Outlooks outlooks) {
    boolean many =
        rule.branches().stream()
            .anyMatch(
                branch ->
                    branch.variables().stream()
                            .filter(variable -> !GROUP.matcher(variable.description()).matches())
                            .count()
                        > 2);
    return rule.memoryWarnings().isEmpty() && many && outlooks.insertsLogically(rule)
        ? List.of("Each match that supports a logical fact is remembered.")
        : rule.memoryWarnings();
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
