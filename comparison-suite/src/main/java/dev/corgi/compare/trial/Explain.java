package dev.corgi.compare.trial;

import static java.util.Objects.requireNonNull;

import dev.corgi.compare.fork.BadInput;
import dev.corgi.compare.fork.Failures;
import dev.corgi.compare.fork.Task;
import dev.corgi.compare.input.Inputs;
import dev.corgi.compare.input.Loaded;
import dev.corgi.compare.input.RuleSources;
import dev.corgi.compare.joins.Census;
import dev.corgi.compare.joins.Rewrite;
import dev.corgi.compare.joins.SlowJoin;
import dev.corgi.compare.report.Format;
import dev.corgi.compare.report.Report;
import dev.corgi.compare.report.Sweep;
import dev.corgi.compare.silence.Outlooks;
import dev.corgi.compare.silence.Scene;
import dev.corgi.kie.Explanation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.impl.InternalRuleBase;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/**
 * Explains the user's rules, with the facts as they are inserted, or as a scenario leaves them.
 *
 * @param fire whether to fire the rules first
 */
public record Explain(Inputs inputs, List<String> notes, Host drools, boolean fire)
    implements Task<Explanations> {
  @Override
  public Explanations run() {
    Loaded loaded = Loaded.of(inputs);
    Scene scene = new Scene();
    Census census = new Census();
    Outlooks outlooks = new Outlooks(loaded, scene, census::note);
    List<String> all = new ArrayList<>(notes);
    all.addAll(loaded.notes());
    List<Outlooks.View> views = new ArrayList<>();
    RuleCost.All costs =
        RuleCost.during(
            () -> {
              KieSession session = inputs.hasFacts() ? loaded.newSession() : null;
              try {
                KieSession filled = session == null ? null : filled(session, loaded, scene, census);
                boolean over =
                    fire
                        && filled != null
                        && (filled != session
                            || scene.fire(
                                filled, (int) Comparer.RUNAWAY, () -> outlooks.noteTurn(filled)));
                if (fire && !over) {
                  all.add(
                      "The rules had not stopped after "
                          + Format.count(Comparer.RUNAWAY)
                          + " firings.");
                }
                views.addAll(outlooks.all(filled, over));
              } catch (RuntimeException e) {
                String advice = session == null ? "" : Trial.unsetGlobals(session, e);
                throw advice.isEmpty() ? e : new BadInput(Failures.describe(e) + advice + ".");
              }
            });
    Map<String, Trial.Placed> placements = new HashMap<>();
    Trial.placements(inputs).forEach(rule -> placements.put(rule.key(), rule));
    RuleSources sources = loaded.sources();
    List<Explanations.Rule> rules = new ArrayList<>();
    for (Outlooks.View view : views) {
      Explanation rule = view.explanation();
      Trial.Placed placed = Trial.Placed.of(rule.status());
      placed = inputs.hasFacts() ? placed : placements.getOrDefault(placed.key(), placed);
      RuleSources.Source source = sources.of(placed.packageName(), placed.rule());
      RuleCost cost = costs.byRule().get(placed.key());
      boolean evaluated = cost != null && cost.time() > 0 && placed.matcher().equals(Sweep.CORGI);
      rules.add(
          new Explanations.Rule(
              placed,
              rule.branches().stream().map(branch -> branch(branch, source)).toList(),
              view.outlook(),
              rule.memoryWarnings(),
              source == null ? "" : source.place(),
              SlowJoin.of(rule, inputs.hasFacts() ? census : null),
              source == null || rule.unindexedJoins().isEmpty()
                  ? null
                  : Rewrite.of(
                      source.conditions(),
                      ((InternalRuleBase) loaded.base()).getGlobals().keySet()),
              evaluated ? requireNonNull(cost).searched() : null,
              null));
    }
    return new Explanations(Report.VERSION, "explain", inputs.rules(), all, rules, drools);
  }

  /** Returns a session with the facts: a second one, if the scenario has disposed of the first. */
  private KieSession filled(KieSession session, Loaded loaded, Scene scene, Census census) {
    LiveFacts facts = new LiveFacts();
    session.addEventListener(scene);
    session.addEventListener(facts);
    session.addEventListener(census);
    loaded.newScript(fire).accept(session);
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

  private static Explanations.Branch branch(
      Explanation.Branch branch, RuleSources.@Nullable Source source) {
    return new Explanations.Branch(
        branch.variables().stream()
            .map(
                v ->
                    new Explanations.Variable(
                        v.name(), v.description(), boxed(v.facts()), boxed(v.candidates())))
            .toList(),
        branch.relations().stream()
            .map(
                r ->
                    source == null
                        ? r
                        : new Explanation.Relation(
                            r.variables(), source.textOf(r.condition()), r.structure()))
            .toList(),
        branch.bound(),
        branch.hints().stream().map(hint -> source == null ? hint : source.textsIn(hint)).toList(),
        branch.emptiedBy().orElse(null));
  }

  private static @Nullable Integer boxed(OptionalInt count) {
    return count.isPresent() ? count.getAsInt() : null;
  }
}
