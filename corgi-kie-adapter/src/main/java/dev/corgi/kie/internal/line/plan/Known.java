package dev.corgi.kie.internal.line.plan;

import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.line.own.Network;
import dev.corgi.kie.internal.line.own.Tuples;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.drools.core.RuleBaseConfiguration;
import org.drools.core.RuleSessionConfiguration;
import org.drools.core.common.BaseNode;
import org.drools.core.common.BetaConstraints;
import org.drools.core.phreak.PhreakBuilder;
import org.drools.core.phreak.PhreakNetworkNodeFactory;
import org.drools.core.phreak.PhreakNetworkNodeFactoryImpl;
import org.drools.core.reteoo.AccumulateNode;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.EvalConditionNode;
import org.drools.core.reteoo.FromNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.ObjectTypeNode;
import org.drools.core.reteoo.TupleToObjectNode;
import org.jspecify.annotations.Nullable;

/**
 * The parts and options of Drools whose behaviour CORGI reproduces. Whatever is not listed stays on
 * Phreak, a subclass of what is listed included. {@code DroolsOptionsTest} has a verdict for every
 * option of each supported release, and fails on a new one.
 */
public final class Known {
  private static final Set<String> NODES =
      names(
          "org.drools.core.reteoo.",
          "ObjectTypeNode",
          "AlphaNode",
          "LeftInputAdapterNode",
          "AlphaTerminalNode",
          "JoinNode",
          "NotNode",
          "ExistsNode",
          "AccumulateNode",
          "FromNode",
          "EvalConditionNode",
          "ConditionalBranchNode",
          "QueryElementNode",
          TupleToObjectNode.class.getSimpleName(),
          "RuleTerminalNode",
          "QueryTerminalNode");

  /** What holds the constraints of a node, and decides which of them its index serves. */
  private static final Set<String> HOLDERS =
      names(
          "org.drools.core.common.",
          "EmptyBetaConstraints",
          "SingleBetaConstraints",
          "DoubleBetaConstraints",
          "TripleBetaConstraints",
          "QuadroupleBetaConstraints",
          "DefaultBetaConstraints",
          "SingleNonIndexSkipBetaConstraints",
          "DoubleNonIndexSkipBetaConstraints",
          "TripleNonIndexSkipBetaConstraints",
          "QuadroupleNonIndexSkipBetaConstraints");

  /** An alpha constraint may be of any class, since it is asked just as Drools asks it. */
  private static final Set<String> CONSTRAINTS =
      names(
          "org.drools.",
          "mvel.MVELConstraint",
          "mvel.EvaluatorConstraint",
          "modelcompiler.constraints.LambdaConstraint",
          "modelcompiler.constraints.CombinedConstraint",
          "modelcompiler.constraints.UnificationConstraint",
          "core.common.TupleStartEqualsConstraint",
          "base.rule.PredicateConstraint",
          "base.rule.EvalCondition");

  private Known() {}

  private static Set<String> names(String prefix, String... classes) {
    return Stream.of(classes).map(prefix::concat).collect(Collectors.toUnmodifiableSet());
  }

  /** Returns what keeps all rules of a KieBase on Phreak, or null. */
  static @Nullable String obstacleIn(RuleBaseConfiguration config) {
    Class<?> evaluators = PhreakNetworkNodeFactory.Factory.get().getClass();
    if (evaluators != PhreakNetworkNodeFactoryImpl.class) {
      return evaluators.getName() + " evaluates the nodes here";
    } else if (config.isParallelEvaluation()) {
      return "the KieBase uses parallel evaluation";
    } else if (config.isDeclarativeAgenda()) {
      return "the KieBase uses the declarative agenda";
    } else if (config.isRemoveIdentities()) {
      return "the KieBase has drools.removeIdentities";
    } else if (config.isBetaNodeRangeIndexEnabled()) {
      return "the KieBase has drools.betaNodeRangeIndexEnabled";
    } else if (PhreakBuilder.isEagerSegmentCreation() != Tuples.hasEagerSegments()) {
      return "drools.useEagerSegmentCreation is " + (Tuples.hasEagerSegments() ? "off" : "on");
    }
    return null;
  }

  /** Returns why a KieSession must be Drools' own, or null. */
  public static @Nullable String obstacleIn(RuleSessionConfiguration config) {
    return config.isDirectFiring() ? "the KieSession has drools.directFiring" : null;
  }

  /** Names a part of a node, or of the way of its facts, that is not listed, or returns null. */
  static @Nullable String obstacleIn(LeftTupleNode node) {
    List<Object> nodes = new ArrayList<>(List.of(node));
    for (BaseNode alpha = Nodes.factsOf(node);
        alpha != null;
        alpha = alpha instanceof ObjectTypeNode ? null : Network.parentOf(alpha)) {
      nodes.add(alpha);
    }
    Stream.ofNullable(Nodes.groupOf(node)).forEach(nodes::add);
    String obstacle = stranger(nodes, NODES, "node");
    if (obstacle != null) {
      return obstacle;
    }
    List<Object> holders = new ArrayList<>();
    List<Object> constraints = new ArrayList<>();
    if (node instanceof BetaNode beta) {
      holders.add(beta.getRawConstraints());
    }
    if (node instanceof AccumulateNode accumulate) {
      holders.add(accumulate.getResultBinder());
    } else if (node instanceof FromNode<?> from) {
      holders.add(from.getBetaConstraints());
    } else if (node instanceof EvalConditionNode eval) {
      constraints.add(eval.getCondition());
    }
    for (Object holder : holders) {
      constraints.addAll(List.of(((BetaConstraints<?>) holder).getConstraints()));
    }
    obstacle = stranger(holders, HOLDERS, "constraint");
    return obstacle != null ? obstacle : stranger(constraints, CONSTRAINTS, "constraint");
  }

  private static @Nullable String stranger(List<Object> parts, Set<String> known, String kind) {
    for (Object part : parts) {
      String name = part.getClass().getName();
      if (!known.contains(name)) {
        return "it has a " + kind + " of the class " + name + ", which CORGI does not know";
      }
    }
    return null;
  }
}
