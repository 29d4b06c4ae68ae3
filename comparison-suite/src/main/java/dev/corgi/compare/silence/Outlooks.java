package dev.corgi.compare.silence;

import static java.util.Objects.requireNonNull;

import dev.corgi.compare.input.Consequences;
import dev.corgi.compare.input.Loaded;
import dev.corgi.compare.silence.Outlook.State;
import dev.corgi.kie.Explanation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.drools.base.base.EnabledBoolean;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.base.rule.GroupElement;
import org.drools.base.rule.LogicTransformer;
import org.drools.core.impl.InternalRuleBase;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.KieSession;

/** Gives each rule its {@link Outlook}. */
public final class Outlooks {
  private static final int NAMED = 3;

  /** An obstacle, and the other rules that could remove it. */
  private record Need(Obstacle obstacle, List<RuleImpl> helpers) {}

  private final Scene scene;
  private final boolean hasFacts;
  private final Map<List<String>, RuleImpl> byName = new HashMap<>();
  private final Map<RuleImpl, Effects> effects = new LinkedHashMap<>();

  /** The needs of each branch of each rule. */
  private final Map<RuleImpl, List<List<Need>>> needs = new LinkedHashMap<>();

  /** The rules that may fire, now or after others. */
  private final Set<RuleImpl> live = new HashSet<>();

  /**
   * Analyses all rules.
   *
   * @param session null if there are no facts
   */
  public Outlooks(
      Loaded loaded, List<Explanation> explanations, Scene scene, @Nullable KieSession session) {
    this.scene = scene;
    hasFacts = session != null;
    InternalRuleBase base = (InternalRuleBase) loaded.base();
    Consequences sources = loaded.consequences();
    for (RuleImpl rule : loaded.rules()) {
      byName.put(List.of(rule.getPackageName(), rule.getName()), rule);
      effects.put(
          rule,
          new Effects(
              rule, sources.of(rule.getPackageName(), rule.getName()), base.getRootClassLoader()));
    }
    Obstacles obstacles = new Obstacles(scene, session);
    for (Explanation explanation : explanations) {
      RuleImpl rule = ruleOf(explanation);
      if (rule != null && !rule.isQuery()) {
        GroupElement[] branches =
            rule.getTransformedLhs(LogicTransformer.getInstance(), base.getGlobals());
        List<List<Need>> all = new ArrayList<>();
        for (int i = 0; i < branches.length; i++) {
          String emptiedBy =
              explanation.branches().size() == branches.length
                  ? explanation.branches().get(i).emptiedBy().orElse(null)
                  : null;
          List<Obstacle> found = new ArrayList<>(obstacles.ofAttributes(rule));
          found.addAll(obstacles.ofBranch(branches[i], emptiedBy));
          all.add(found.stream().map(obstacle -> need(rule, obstacle)).toList());
        }
        needs.put(rule, all);
      }
    }
    spread();
  }

  private @Nullable RuleImpl ruleOf(Explanation explanation) {
    return byName.get(List.of(explanation.status().packageName(), explanation.status().rule()));
  }

  private Need need(RuleImpl rule, Obstacle obstacle) {
    return new Need(
        obstacle,
        effects.entrySet().stream()
            .filter(other -> other.getKey() != rule && obstacle.removedBy().test(other.getValue()))
            .map(Map.Entry::getKey)
            .toList());
  }

  /** Finds the least fixed point, so that rules which only wait for each other stay silent. */
  private void spread() {
    for (int before = -1; before < live.size(); ) {
      before = live.size();
      needs.forEach(
          (rule, branches) -> {
            if (scene.fired.contains(rule) || branches.stream().anyMatch(this::canBeMet)) {
              live.add(rule);
            }
          });
    }
  }

  private boolean canBeMet(List<Need> branch) {
    return branch.stream().allMatch(this::hasLiveHelper);
  }

  private boolean hasLiveHelper(Need need) {
    return need.helpers.stream().anyMatch(live::contains);
  }

  public Outlook of(Explanation explanation) {
    RuleImpl rule = ruleOf(explanation);
    if (rule == null || rule.isQuery()) {
      return new Outlook(
          State.UNKNOWN, "it is a query, which answers when it is called", List.of());
    } else if (scene.fired.contains(rule)) {
      return new Outlook(State.FIRED, "the scenario has fired it", List.of());
    }
    List<List<Need>> branches = requireNonNull(needs.get(rule));
    List<Need> best =
        branches.stream()
            .filter(this::canBeMet)
            .min(Comparator.comparingInt(List::size))
            .orElse(null);
    if (best == null) {
      String reason =
          branches.stream()
              .map(this::whySilent)
              .distinct()
              .collect(Collectors.joining("; and in another branch, "));
      return new Outlook(State.SILENT, reason, List.of());
    } else if (best.isEmpty()) {
      return unobstructed(rule, explanation);
    }
    Need first = best.get(0);
    List<RuleImpl> helpers = first.helpers.stream().filter(live::contains).toList();
    return new Outlook(
        State.WAITING,
        first.obstacle.reason() + ", but " + names(helpers) + " may " + first.obstacle.remedy(),
        helpers.stream().map(RuleImpl::getName).toList());
  }

  private Outlook unobstructed(RuleImpl rule, Explanation explanation) {
    if (!hasFacts) {
      return new Outlook(State.UNKNOWN, "there are no facts to tell by", List.of());
    } else if (explanation.branches().isEmpty()) {
      return new Outlook(State.UNKNOWN, "CORGI has no graph for its conditions", List.of());
    } else if (rule.getTimer() != null
        || rule.hasCalendars()
        || !(rule.getEnabled() instanceof EnabledBoolean)) {
      String attribute =
          rule.getTimer() != null
              ? "timer"
              : rule.hasCalendars() ? "calendars" : "enabled expression";
      return new Outlook(
          State.UNKNOWN, "it has a match, and the rest is up to its " + attribute, List.of());
    }
    return new Outlook(State.READY, "it has a match", List.of());
  }

  private String whySilent(List<Need> branch) {
    Need first = branch.stream().filter(need -> !hasLiveHelper(need)).findFirst().orElseThrow();
    return first.obstacle.reason()
        + (first.helpers.isEmpty()
            ? ""
            : "; "
                + names(first.helpers)
                + " could "
                + first.obstacle.remedy()
                + ", but "
                + (first.helpers.size() == 1 ? "is" : "are")
                + " silent too");
  }

  private static String names(List<RuleImpl> rules) {
    return rules.stream()
            .limit(NAMED)
            .map(rule -> "\"" + rule.getName() + "\"")
            .collect(Collectors.joining(" or "))
        + (rules.size() > NAMED ? " or " + (rules.size() - NAMED) + " more" : "");
  }

  /** Tells whether a rule's consequence names {@code insertLogical}. */
  public boolean insertsLogically(Explanation rule) {
    Effects own = effects.get(ruleOf(rule));
    return own != null && own.insertsLogically();
  }
}
