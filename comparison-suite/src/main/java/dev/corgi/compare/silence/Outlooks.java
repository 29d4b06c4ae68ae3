package dev.corgi.compare.silence;

import dev.corgi.compare.input.Loaded;
import dev.corgi.compare.report.Format;
import dev.corgi.compare.silence.Outlook.State;
import dev.corgi.kie.Corgi;
import dev.corgi.kie.Explanation;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.drools.base.base.EnabledBoolean;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.base.rule.GroupElement;
import org.drools.base.rule.LogicTransformer;
import org.drools.core.impl.InternalRuleBase;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/** Gives each rule its {@link Outlook}. */
public final class Outlooks {
  /** A rule at one moment. */
  public record View(Explanation explanation, Outlook outlook) {}

  private final Scene scene;
  private final Consumer<Explanation> observer;
  private final KieBase base;
  private final Map<List<String>, RuleImpl> byName = new HashMap<>();

  /** The rules of agenda groups, as they were when their group got the focus. */
  private final Map<RuleImpl, View> atTheirTurn = new HashMap<>();

  /** Creates outlooks that show an observer each rule whenever they look at it. */
  public Outlooks(Loaded loaded, Scene scene, Consumer<Explanation> observer) {
    this.observer = observer;
    this.scene = scene;
    base = loaded.base();
    loaded
        .rules()
        .forEach(rule -> byName.put(List.of(rule.getPackageName(), rule.getName()), rule));
  }

  /** Looks at the rules whose turn has come, since later groups may change the facts. */
  public void noteTurn(KieSession session) {
    for (Explanation explanation : Corgi.explain(session)) {
      observer.accept(explanation);
      RuleImpl rule = ruleOf(explanation);
      if (rule != null
          && !atTheirTurn.containsKey(rule)
          && scene.hasHadItsTurn(rule.getAgendaGroup())) {
        Outlook then = now(explanation, session);
        String reason =
            switch (then.state()) {
              case WAITING -> "when its group got the focus, " + then.reason();
              case READY ->
                  "it had a match when its group got the focus, and lost it before it could fire";
              default -> then.reason();
            };
        atTheirTurn.put(
            rule,
            new View(
                explanation,
                new Outlook(then.state() == State.UNKNOWN ? State.UNKNOWN : State.SILENT, reason)));
      }
    }
  }

  /**
   * Returns every rule.
   *
   * @param session null if there are no facts
   * @param over whether the rules have been fired to the end
   */
  public List<View> all(@Nullable KieSession session, boolean over) {
    List<View> views =
        (session == null ? Corgi.explain(base) : Corgi.explain(session))
            .stream().map(rule -> new View(rule, now(rule, session))).toList();
    views.forEach(view -> observer.accept(view.explanation));
    boolean moreToFire = !over && views.stream().anyMatch(this::mayFire);
    return views.stream().map(view -> conclude(view, moreToFire)).toList();
  }

  private boolean mayFire(View view) {
    RuleImpl rule = ruleOf(view.explanation);
    return view.outlook.state() == State.READY
        || (view.outlook.state() == State.UNKNOWN && rule != null && !rule.isQuery());
  }

  private View conclude(View now, boolean moreToFire) {
    RuleImpl rule = ruleOf(now.explanation);
    View view = atTheirTurn.getOrDefault(rule, now);
    Long firings = scene.fired.get(rule);
    if (firings != null) {
      return new View(
          view.explanation,
          new Outlook(State.FIRED, firings == 1 ? "once" : Format.count(firings) + " times"));
    }
    return view.outlook.state() == State.WAITING && !moreToFire
        ? new View(view.explanation, new Outlook(State.SILENT, view.outlook.reason()))
        : view;
  }

  private @Nullable RuleImpl ruleOf(Explanation explanation) {
    return byName.get(List.of(explanation.status().packageName(), explanation.status().rule()));
  }

  private Outlook now(Explanation explanation, @Nullable KieSession session) {
    RuleImpl rule = ruleOf(explanation);
    if (rule == null || rule.isQuery()) {
      return new Outlook(State.UNKNOWN, "it is a query, which answers when it is called");
    }
    Obstacles obstacles = new Obstacles(scene, session);
    List<Obstacle> ofRule = obstacles.ofAttributes(rule);
    if (!ofRule.isEmpty()) {
      return new Outlook(
          ofRule.get(0).lasts() ? State.SILENT : State.WAITING, ofRule.get(0).reason());
    }
    GroupElement[] branches =
        rule.getTransformedLhs(
            LogicTransformer.getInstance(), ((InternalRuleBase) base).getGlobals());
    Set<String> reasons = new LinkedHashSet<>();
    for (int i = 0; i < branches.length; i++) {
      String emptiedBy =
          explanation.branches().size() == branches.length
              ? explanation.branches().get(i).emptiedBy().orElse(null)
              : null;
      List<Obstacle> found = obstacles.ofBranch(branches[i], emptiedBy);
      if (found.isEmpty()) {
        return unobstructed(rule, explanation, session != null);
      }
      reasons.add(found.get(0).reason());
    }
    return new Outlook(State.WAITING, String.join("; and in another branch, ", reasons));
  }

  private static Outlook unobstructed(RuleImpl rule, Explanation explanation, boolean hasFacts) {
    if (!hasFacts) {
      return new Outlook(State.UNKNOWN, "there are no facts to tell by");
    } else if (explanation.branches().isEmpty()) {
      return new Outlook(State.UNKNOWN, "CORGI has no graph for its conditions");
    } else if (rule.getTimer() != null
        || rule.hasCalendars()
        || !(rule.getEnabled() instanceof EnabledBoolean)) {
      String attribute =
          rule.getTimer() != null
              ? "timer"
              : rule.hasCalendars() ? "calendars" : "enabled expression";
      return new Outlook(State.UNKNOWN, "it has a match, and the rest is up to its " + attribute);
    }
    return new Outlook(State.READY, "it has a match");
  }
}
