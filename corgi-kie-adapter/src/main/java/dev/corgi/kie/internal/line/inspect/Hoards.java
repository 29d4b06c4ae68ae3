package dev.corgi.kie.internal.line.inspect;

import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.kie.internal.line.agenda.RuleRun;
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

/** Says what can make a path take more than quadratic memory. Each cause is a sentence. */
final class Hoards {
  /** With this many variables the matches can be more than quadratic in the facts. */
  private static final int MANY = 3;

  private Hoards() {}

  static Stream<String> onPhreak(TerminalNode terminal, KieBasePlan plan) {
    long variables =
        Stream.concat(Stream.of(terminal), plan.placements().queries().calledBy(terminal).stream())
            .flatMap(path -> Nodes.all(path).stream())
            .filter(Hoards::multiplies)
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

  static Stream<String> onCorgi(TerminalNode terminal, KieBasePlan plan) {
    Translation translation = plan.translator.of(terminal);
    Graph graph = translation.graph();
    RuleImpl rule = terminal.getRule();
    int implicit = multiplies(translation.nodes()[0]) ? 0 : 1;
    List<String> causes = new ArrayList<>();
    for (Step step : graph.allSteps()) {
      if (step.kind() instanceof Step.Aggregate fold
          && fold.measures().isEmpty()
          && fold.group() != null
          && variablesOf(fold.group()) >= MANY) {
        causes.add(
            "The result of "
                + step.label()
                + " is as large as its function makes it, which for a list is every match of the"
                + " group.");
      }
    }
    if (translation.branches().stream()
        .anyMatch(branch -> variablesOf(branch.graph()) - 1 - implicit >= MANY)) {
      causes.add("Every match of its if is made before the first fires.");
    }
    if (variablesOf(graph) - implicit < MANY) {
      return causes.stream();
    }
    if (rule.isQuery()) {
      causes.add("A call from Java returns every row at once; Corgi.matches streams them.");
    } else if (rule.getSalience().isDynamic() && translation.score() == null) {
      causes.add(
          "Its salience cannot be ranked along its graph, so every match is made before the first"
              + " fires.");
    } else if (rule.isAllMatches()) {
      causes.add("It asks for all its matches at once.");
    } else if ((rule.isNoLoop() || rule.isLockOnActive()) && !graph.isOfFactsAlone()) {
      causes.add(
          "With no-loop or lock-on-active, and a value or a group that no key decides, every match"
              + " is made before the first fires.");
    } else if (!graph.isExact()) {
      causes.add("It has a group that no key decides, so each match that has fired is remembered.");
    } else if (RuleRun.keepsFired(rule, plan)) {
      causes.add(
          "With dynamic salience, an activation group, or no-loop and or, each match that has fired"
              + " is remembered.");
    }
    return causes.stream();
  }

  private static long variablesOf(Graph graph) {
    return graph.steps().stream()
        .filter(step -> step.kind().joins() || step.kind() instanceof Step.Expand)
        .count();
  }
}
