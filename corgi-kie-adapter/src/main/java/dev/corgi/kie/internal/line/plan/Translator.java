package dev.corgi.kie.internal.line.plan;

import dev.corgi.core.internal.graph.Arrival;
import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.graph.Lookup;
import dev.corgi.core.internal.graph.Pattern;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.kie.internal.line.compute.Accumulation;
import dev.corgi.kie.internal.line.compute.Branches;
import dev.corgi.kie.internal.line.compute.FromExpander;
import dev.corgi.kie.internal.line.condition.Checks;
import dev.corgi.kie.internal.line.condition.Constraints;
import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.line.staging.NodeSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.drools.core.RuleBaseConfiguration;
import org.drools.core.reteoo.AccumulateNode;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.ConditionalBranchNode;
import org.drools.core.reteoo.EvalConditionNode;
import org.drools.core.reteoo.FromNode;
import org.drools.core.reteoo.JoinNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.NotNode;
import org.drools.core.reteoo.TerminalNode;
import org.drools.core.reteoo.TupleToObjectNode;
import org.jspecify.annotations.Nullable;

/** Turns paths of Drools' nodes into graphs. A node that rules share becomes a shared step. */
public final class Translator {
  private final RuleBaseConfiguration config;
  private final Map<TerminalNode, Translation> translations = new ConcurrentHashMap<>();
  private final Map<LeftTupleNode, Step> steps = new IdentityHashMap<>();

  // A first pattern has its own staged list, and so its own step, under each node that follows it.
  private final Map<LeftTupleNode, Step> roots = new IdentityHashMap<>();
  private final Map<LeftTupleNode, Step> choices = new IdentityHashMap<>();
  private final Map<LeftTupleNode, NodeSource> sources = new IdentityHashMap<>();

  Translator(RuleBaseConfiguration config) {
    this.config = config;
  }

  public Translation of(TerminalNode terminal) {
    Translation known = translations.get(terminal);
    return known != null && known.nodes()[known.nodes().length - 1] == terminal
        ? known
        : translate(terminal);
  }

  /** Forgets the nodes that no rule has any more. */
  synchronized void retain(List<TerminalNode> terminals) {
    if (!roots.isEmpty()) {
      Set<LeftTupleNode> used = Collections.newSetFromMap(new IdentityHashMap<>());
      terminals.forEach(terminal -> used.addAll(Nodes.all(terminal)));
      steps.keySet().retainAll(used);
      roots.keySet().retainAll(used);
      choices.keySet().retainAll(used);
      sources.keySet().retainAll(used);
      translations.clear();
    }
  }

  /** Returns the source of a node's own facts. */
  public synchronized NodeSource source(BetaNode node) {
    return sources.computeIfAbsent(node, key -> new NodeSource(node, false, config.isSequential()));
  }

  private synchronized Translation translate(TerminalNode terminal) {
    LeftTupleNode[] nodes = Nodes.pathTo(terminal);
    Step last = roots.computeIfAbsent(nodes[1], this::root);
    List<Translation> branches = new ArrayList<>();
    for (int position = 1; position < nodes.length - 1; position++) {
      Step parent = last;
      if (nodes[position] instanceof ConditionalBranchNode node) {
        Step choice =
            choices.computeIfAbsent(
                node, key -> new Step(parent, "if", Branches.choice(node), arrivalAt(node)));
        // Its matches go to the agenda as they are made, and through no list.
        branches.add(new Translation(new Graph(choice, 0), Branches.path(node), true, List.of()));
      }
      last = steps.computeIfAbsent(nodes[position], node -> step(node, parent));
    }
    Translation translation =
        new Translation(
            new Graph(last, 0, arrivalAt(terminal)), nodes, false, List.copyOf(branches));
    translations.put(terminal, translation);
    return translation;
  }

  private Step root(LeftTupleNode child) {
    Pattern all =
        new Pattern(new NodeSource(child, true, config.isSequential()), List.of(), Lookup.NONE);
    return new Step(null, Nodes.typeName(child.getLeftTupleSource()), new Step.Join(all));
  }

  private Step step(LeftTupleNode node, Step parent) {
    Supplier<Arrival> arrival = arrivalAt(node);
    if (node instanceof JoinNode join) {
      return new Step(parent, Nodes.typeName(join), new Step.Join(pattern(join)), arrival);
    } else if (node instanceof EvalConditionNode eval) {
      Condition condition = Checks.of(eval);
      return new Step(parent, condition.text(), new Step.Filter(condition), arrival);
    } else if (node instanceof ConditionalBranchNode) {
      Condition always = new Condition("if", new int[] {0}, host -> (prefix, same) -> true, null);
      return new Step(parent, "if", new Step.Filter(always), arrival);
    } else if (node instanceof FromNode<?> from) {
      return new Step(
          parent,
          from.getResultClass().getSimpleName() + " from",
          FromExpander.kindOf(from),
          arrival);
    }
    BetaNode beta = (BetaNode) node;
    Graph group = group(beta, parent);
    String inside =
        group == null
            ? "(" + Nodes.typeName(beta) + ")"
            : group.steps().stream()
                .map(Step::label)
                .collect(Collectors.joining(" and ", "(", ")"));
    if (node instanceof AccumulateNode accumulate) {
      String label = (accumulate.getAccumulate().isGroupBy() ? "groupby " : "accumulate ") + inside;
      return new Step(
          parent,
          label,
          Accumulation.kindOf(accumulate, group == null ? pattern(beta) : null, group),
          arrival);
    }
    boolean negated = node instanceof NotNode;
    Step.Kind kind =
        group != null
            ? new Step.GroupExists(group, negated)
            : new Step.Exists(
                pattern(beta), negated, beta.getRawConstraints().isLeftUpdateOptimizationAllowed());
    return new Step(parent, (negated ? "not " : "exists ") + inside, kind, arrival);
  }

  private Pattern pattern(BetaNode node) {
    return Constraints.patternOf(node, source(node), config);
  }

  private @Nullable Graph group(BetaNode node, Step parent) {
    TupleToObjectNode end = Nodes.groupOf(node);
    if (end == null) {
      return null;
    }
    LeftTupleNode[] nodes = Nodes.pathTo(end);
    Step last = parent;
    for (int position = node.getPathIndex(); position < nodes.length - 1; position++) {
      last = step(nodes[position], last);
    }
    // RuleNetworkEvaluatorImpl.doSubnetwork2 stages a group's matches once more.
    return new Graph(
        last,
        node.getPathIndex(),
        () -> Nodes.getsPeers(end) ? Arrival.REVERSED : Arrival.IN_ORDER);
  }

  /** Phreak's staged lists are newest first. A first pattern's is taken as Drools has it. */
  private static Supplier<Arrival> arrivalAt(LeftTupleNode node) {
    return () ->
        node.getPathIndex() == 1 || Nodes.getsPeers(node) ? Arrival.IN_ORDER : Arrival.REVERSED;
  }
}
