package dev.corgi.kie.internal;

import dev.corgi.core.internal.graph.Bound;
import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.graph.Strategy;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.drools.core.reteoo.AccumulateNode;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.ConditionalBranchNode;
import org.drools.core.reteoo.EvalConditionNode;
import org.drools.core.reteoo.ExistsNode;
import org.drools.core.reteoo.FromNode;
import org.drools.core.reteoo.JoinNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.NotNode;
import org.drools.core.reteoo.TerminalNode;
import org.drools.core.reteoo.TupleToObjectNode;

/** Turns paths of Drools' nodes into graphs. A node that rules share becomes a shared step. */
final class Translator {
  /**
   * A rule's path as a graph.
   *
   * @param live whether some condition is evaluated during iteration
   * @param backtracks whether a search for its matches has no polynomial bound
   * @param isBranch whether this is the path of a conditional consequence
   * @param branches the paths of the rule's conditional consequences, in written order
   */
  record Translation(
      Graph graph,
      LeftTupleNode[] nodes,
      NodeSource root,
      boolean live,
      boolean backtracks,
      boolean isBranch,
      List<Translation> branches) {
    Translation(
        Graph graph,
        LeftTupleNode[] nodes,
        NodeSource root,
        boolean live,
        boolean isBranch,
        List<Translation> branches) {
      this(
          graph,
          nodes,
          root,
          live,
          Bound.of(graph).compareTo(Bound.QUADRATIC) > 0,
          isBranch,
          branches);
    }
  }

  private final boolean sequential;
  private final Map<TerminalNode, Translation> translations = new ConcurrentHashMap<>();
  private final Map<LeftTupleNode, Step> steps = new IdentityHashMap<>();

  // A first pattern has its own staged list, and so its own step, under each node that follows it.
  private final Map<LeftTupleNode, Step> roots = new IdentityHashMap<>();
  private final Map<LeftTupleNode, Step> choices = new IdentityHashMap<>();
  private final Map<LeftTupleNode, NodeSource> sources = new IdentityHashMap<>();
  private Constraints constraints = new Constraints();

  Translator(boolean sequential) {
    this.sequential = sequential;
  }

  Translation of(TerminalNode terminal) {
    Translation known = translations.get(terminal);
    return known != null && known.nodes[known.nodes.length - 1] == terminal
        ? known
        : translate(terminal);
  }

  /** Forgets the nodes that no rule has any more. Orders are worked out again, as peers change. */
  synchronized void retain(List<TerminalNode> terminals) {
    if (!roots.isEmpty()) {
      Set<LeftTupleNode> used = Collections.newSetFromMap(new IdentityHashMap<>());
      terminals.forEach(terminal -> used.addAll(Nodes.all(terminal)));
      steps.keySet().retainAll(used);
      roots.keySet().retainAll(used);
      choices.keySet().retainAll(used);
      sources.keySet().retainAll(used);
      translations.clear();
      constraints = new Constraints();
    }
  }

  /** Returns the source of a node's own facts. */
  synchronized NodeSource source(BetaNode node) {
    return sources.computeIfAbsent(node, key -> new NodeSource(node, false, sequential));
  }

  private synchronized Translation translate(TerminalNode terminal) {
    LeftTupleNode[] nodes = Nodes.pathTo(terminal);
    Step root =
        roots.computeIfAbsent(
            nodes[1],
            child ->
                new Step(
                    null,
                    Nodes.typeName(nodes[0]),
                    new Step.Join(new NodeSource(child, true, sequential), List.of(), List.of())));
    boolean query = terminal.getRule().isQuery();
    NodeSource source = (NodeSource) ((Step.Join) root.kind()).source();
    List<Translation> branches = new ArrayList<>();
    Step last = root;
    for (int position = 1; position < nodes.length - 1; position++) {
      Step parent = last;
      if (nodes[position] instanceof ConditionalBranchNode node) {
        LeftTupleNode[] path = Branches.path(node);
        BitSet input = reversedInputs(path, 0);
        // Its matches go to the agenda as they are made, and through no list.
        input.set(position + 1);
        Step choice =
            choices.computeIfAbsent(node, key -> new Step(parent, "if", Branches.choice(node)));
        branches.add(
            new Translation(ordered(choice, 0, input), path, source, true, true, List.of()));
      }
      last = steps.computeIfAbsent(nodes[position], node -> step(node, parent, query));
    }
    Graph graph = ordered(last, 0, reversedInputs(nodes, 0));
    boolean live = graph.steps().stream().anyMatch(step -> Strategy.of(step, 0).isLive());
    Translation translation =
        new Translation(
            graph, nodes, source, live || !branches.isEmpty(), false, List.copyOf(branches));
    translations.put(terminal, translation);
    return translation;
  }

  private Step step(LeftTupleNode node, Step parent, boolean query) {
    if (node instanceof JoinNode join) {
      return pattern(join, parent, query);
    }
    if (node instanceof EvalConditionNode eval) {
      Condition condition = Checks.of(eval);
      return new Step(parent, condition.text(), new Step.Filter(condition));
    }
    if (node instanceof ConditionalBranchNode) {
      return new Step(
          parent, "if", new Step.Filter(new Condition("if", new int[] {0}, host -> row -> true)));
    }
    if (node instanceof FromNode<?> from) {
      return new Step(
          parent,
          from.getResultClass().getSimpleName() + " from",
          new Step.Expand(host -> new FromExpander(from, (Host) host)));
    }
    Graph group = group((BetaNode) node, parent, query);
    String inside =
        group.steps().stream().map(Step::label).collect(Collectors.joining(" and ", "(", ")"));
    if (node instanceof AccumulateNode accumulate) {
      int[] reads = Accumulation.reads(accumulate, query);
      String label = (accumulate.getAccumulate().isGroupBy() ? "groupby " : "accumulate ") + inside;
      return new Step(
          parent,
          label,
          new Step.Aggregate(group, reads, host -> new Accumulation(accumulate, (Host) host)));
    }
    boolean negated = node instanceof NotNode;
    return new Step(
        parent, (negated ? "not " : "exists ") + inside, new Step.Exists(group, negated));
  }

  private Step pattern(BetaNode node, Step parent, boolean query) {
    return new Step(parent, Nodes.typeName(node), constraints.join(node, source(node), query));
  }

  private Graph group(BetaNode node, Step parent, boolean query) {
    int base = node.getPathIndex();
    TupleToObjectNode end = Nodes.groupOf(node);
    if (end == null) {
      return new Graph(pattern(node, parent, query), base);
    }
    LeftTupleNode[] nodes = Nodes.pathTo(end);
    Step last = parent;
    for (int position = base; position < nodes.length - 1; position++) {
      last = step(nodes[position], last, query);
    }
    BitSet input = reversedInputs(nodes, base);
    // RuleNetworkEvaluatorImpl.doSubnetwork2 stages a group's matches once more.
    input.flip(nodes.length - 1);
    return ordered(last, base, input);
  }

  /** Describes the order of Phreak's staged lists, which are newest first. */
  private static Graph ordered(Step last, int base, BitSet reversedInputs) {
    BitSet output = new BitSet();
    output.set(Math.max(base, 1), last.position() + 1);
    return new Graph(last, base, reversedInputs, output);
  }

  private static BitSet reversedInputs(LeftTupleNode[] nodes, int base) {
    BitSet input = new BitSet();
    for (int position = Math.max(base, 1); position < nodes.length; position++) {
      input.set(position, reversesInput(nodes[position]));
    }
    return input;
  }

  private static boolean reversesInput(LeftTupleNode node) {
    TupleToObjectNode end = Nodes.groupOf(node);
    if (node instanceof ExistsNode && end != null) {
      // PhreakSubnetworkNotExistsNode follows the order of the group's matches, not of its input.
      boolean reversed = !Nodes.getsPeers(end);
      for (LeftTupleNode inner = end.getLeftTupleSource();
          inner.getPathIndex() >= node.getPathIndex();
          inner = inner.getLeftTupleSource()) {
        reversed ^= !reversesInput(inner);
      }
      return reversed;
    }
    // PhreakAccumulateNode passes its input through a temporary list.
    return Nodes.getsPeers(node) ^ node instanceof AccumulateNode;
  }
}
