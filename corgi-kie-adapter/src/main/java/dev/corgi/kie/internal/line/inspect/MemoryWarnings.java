package dev.corgi.kie.internal.line.inspect;

import dev.corgi.core.internal.graph.Pattern;
import dev.corgi.core.internal.graph.RulePlan;
import dev.corgi.core.internal.graph.Searchability;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.line.plan.KieBasePlan;
import dev.corgi.kie.internal.line.plan.Translation;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.core.reteoo.FromNode;
import org.drools.core.reteoo.JoinNode;
import org.drools.core.reteoo.LeftInputAdapterNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.TerminalNode;

/** Says what can make a path store very many partial matches. Each cause is a sentence. */
final class MemoryWarnings {
  /** With this many variables the matches can be more than quadratic in the facts. */
  private static final int MANY = 3;

  private MemoryWarnings() {}

  static Stream<String> onPhreak(TerminalNode terminal, KieBasePlan plan) {
    long variables =
        Stream.concat(Stream.of(terminal), plan.placements().queries().calledBy(terminal).stream())
            .flatMap(path -> Nodes.all(path).stream())
            .filter(MemoryWarnings::multiplies)
            .count();
    return variables < MANY
        ? Stream.empty()
        : Stream.of("It runs on Phreak, which stores every partial match.");
  }

  private static boolean multiplies(LeftTupleNode node) {
    return node instanceof JoinNode
        || node instanceof FromNode
        || (node instanceof LeftInputAdapterNode && !Nodes.isImplicit(node));
  }

  static Stream<String> onCorgi(TerminalNode terminal, KieBasePlan plan, boolean anyOrder) {
    Translation translation = plan.translator.of(terminal);
    RuleImpl rule = terminal.getRule();
    List<String> causes = new ArrayList<>();
    int implicit = multiplies(translation.nodes()[0]) ? 0 : 1;
    int variables = describe(translation.graph(), -implicit, anyOrder, causes);
    if (variables < MANY) {
      return causes.stream();
    } else if (rule.isQuery()) {
      causes.add("A call from Java returns every row at once; Corgi.matches streams them.");
    } else if (rule.getSalience().isDynamic()) {
      causes.add(
          translation.score() == null
              ? "Its salience cannot be ranked along its graph, so every match is made before the"
                  + " first fires."
              : "Its salience is ranked along its graph until the first change, and then every"
                  + " match is made.");
    } else if (rule.isAllMatches() || Nodes.hasActivationGroup(rule)) {
      causes.add("With @All or an activation group, every match is made before the first fires.");
    }
    return causes.stream();
  }

  /** Names the steps that store the rows of too many variables, and returns how many there are. */
  private static int describe(RulePlan graph, int before, boolean anyOrder, List<String> causes) {
    int variables = before;
    int loose = 0;
    for (Step step : graph.steps()) {
      RulePlan group = step.kind().group();
      Pattern pattern = step.pattern();
      Searchability searchability = step.searchability();
      boolean exists = searchability == Searchability.KEYED_EXISTS;
      if (exists && !anyOrder && loose > 0) {
        causes.add(
            "After a change, every combination that reaches "
                + step.label()
                + " is stored, to keep Phreak's order. With @corgiOrder(\"any\") or corgi.order=any"
                + " they are searched.");
      } else if (group != null && describe(group, variables, anyOrder, causes) >= MANY) {
        causes.add(
            (step.kind().counts() ? "After a change, every" : "Every")
                + " match of "
                + step.label()
                + " is stored.");
      } else if (variables >= MANY
          && !exists
          && group == null
          && searchability != Searchability.KEYED_JOIN
          && !searchability.endsRun()) {
        causes.add("Every combination that reaches " + step.label() + " is stored.");
      }
      boolean multiplies = step.kind().joins() || step.kind() instanceof Step.Expand;
      variables += multiplies ? 1 : 0;
      if (variables == MANY
          && searchability.endsRun()
          && (pattern == null || pattern.lookup().width() == 0)) {
        causes.add(
            "After a change, every combination that passes "
                + step.label()
                + " is stored, since no key decides its conditions.");
      }
      if (multiplies && variables > 1 && pattern != null) {
        loose = pattern.lookup().width() == 0 ? loose + 1 : 0;
      }
    }
    return variables;
  }
}
