package dev.corgi.kie.internal.line.plan;

import dev.corgi.core.internal.graph.Arrival;
import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Lookup;
import dev.corgi.core.internal.graph.Pattern;
import dev.corgi.core.internal.graph.RulePlan;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.kie.internal.line.call.Call;
import dev.corgi.kie.internal.line.call.Layout;
import dev.corgi.kie.internal.line.call.Queries;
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
import org.drools.core.reteoo.QueryElementNode;
import org.drools.core.reteoo.QueryTerminalNode;
import org.drools.core.reteoo.TerminalNode;
import org.drools.core.reteoo.TupleToObjectNode;
import org.jspecify.annotations.Nullable;

/** Turns paths of Drools' nodes into graphs. A node that rules share becomes a shared step. */
public final class Translator {
  private final RuleBaseConfiguration config;
  private final Map<TerminalNode, Translation> translations = new ConcurrentHashMap<>();
  private final Map<LeftTupleNode, Place> steps = new IdentityHashMap<>();

  // A first pattern has its own staged list, and so its own step, under each node that follows it.
  private final Map<LeftTupleNode, Step> roots = new IdentityHashMap<>();
  private final Map<LeftTupleNode, Step> choices = new IdentityHashMap<>();
  private final Map<LeftTupleNode, NodeSource> sources = new IdentityHashMap<>();

  private Queries queries = new Queries(List.of());

  /** The last step of a node, and the layout of the tuples that leave it. */
  private record Place(Step step, Layout layout) {}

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
    Queries before = queries;
    queries = new Queries(terminals);
    for (TerminalNode terminal : terminals) {
      if (!before.calledBy(terminal).stream()
          .allMatch(query -> query.getLeftTupleSource() != null)) {
        // Its steps include those of a query that has been removed.
        Nodes.all(terminal).forEach(steps::remove);
      }
    }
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
    Place last = new Place(roots.computeIfAbsent(nodes[1], this::root), Layout.FIRST);
    List<Translation> branches = new ArrayList<>();
    for (int index = 1; index < nodes.length - 1; index++) {
      Place parent = last;
      if (nodes[index] instanceof ConditionalBranchNode node) {
        Step choice =
            choices.computeIfAbsent(
                node,
                key -> new Step(parent.step, "if", Branches.choice(node), arrivalAt(node), null));
        // Its matches go to the agenda as they are made, and through no list.
        branches.add(
            new Translation(
                new RulePlan(choice, 0),
                Branches.path(node),
                true,
                List.of(),
                parent.layout.next(),
                List.of()));
      }
      last = steps.computeIfAbsent(nodes[index], node -> extend(parent, node, null));
    }
    Translation translation =
        new Translation(
            new RulePlan(last.step, 0, arrivalAt(terminal)),
            nodes,
            false,
            List.copyOf(branches),
            last.layout,
            List.copyOf(queries.calledBy(terminal)));
    translations.put(terminal, translation);
    return translation;
  }

  private Step root(LeftTupleNode child) {
    Pattern all =
        new Pattern(new NodeSource(child, true, config.isSequential()), List.of(), Lookup.NONE);
    return new Step(null, Nodes.typeName(child.getLeftTupleSource()), new Step.Join(all));
  }

  /**
   * Adds the step of a node, or those of the query that it calls.
   *
   * @param call the call for which it is translated, if it is a query's
   */
  private Place extend(Place parent, LeftTupleNode node, @Nullable Call call) {
    if (node instanceof QueryElementNode element) {
      QueryTerminalNode query = queries.answering(element).get(0);
      Call own = new Call(element.getQueryElement(), parent.layout);
      Place end = extend(new Place(parent.step, own.start()), query, 1, own);
      return new Place(end.step, own.finish(end.layout, query));
    }
    TupleToObjectNode groupEnd = Nodes.groupOf(node);
    Place members = groupEnd == null ? null : extend(parent, groupEnd, node.getPathIndex(), call);
    // RuleNetworkEvaluatorImpl.doSubnetwork2 stages a group's matches once more.
    RulePlan group =
        members == null || groupEnd == null
            ? null
            : new RulePlan(
                members.step,
                parent.step.position() + 1,
                () -> Nodes.getsPeers(groupEnd) ? Arrival.REVERSED : Arrival.IN_ORDER);
    Step.Kind kind =
        kindOf(node, parent.layout, group, members != null && members.layout.isPlain());
    Relocation relocation =
        new Relocation(node, parent.layout, members == null ? null : members.layout, call, config);
    return new Place(
        new Step(parent.step, labelOf(node, kind), relocation.of(kind), arrivalAt(node), call),
        parent.layout.next());
  }

  /** Adds the steps of a path from one index on. */
  private Place extend(Place start, LeftTupleNode end, int from, @Nullable Call call) {
    LeftTupleNode[] nodes = Nodes.pathTo(end);
    Place last = start;
    for (int index = from; index < nodes.length - 1; index++) {
      last = extend(last, nodes[index], call);
    }
    return last;
  }

  private Step.Kind kindOf(
      LeftTupleNode node, Layout layout, @Nullable RulePlan group, boolean plain) {
    if (node instanceof JoinNode join) {
      return new Step.Join(pattern(join, layout));
    } else if (node instanceof EvalConditionNode eval) {
      return Checks.of(eval, layout);
    } else if (node instanceof ConditionalBranchNode) {
      return new Step.Filter(new Condition("if", new int[] {0}, host -> (prefix, same) -> true));
    } else if (node instanceof FromNode<?> from) {
      return FromExpander.kindOf(from);
    } else if (node instanceof AccumulateNode accumulate) {
      return Accumulation.kindOf(
          accumulate, group == null ? pattern(accumulate, layout) : null, group, plain);
    }
    BetaNode beta = (BetaNode) node;
    boolean negated = node instanceof NotNode;
    return group != null
        ? new Step.GroupExists(group, negated)
        : new Step.Exists(
            pattern(beta, layout),
            negated,
            beta.getRawConstraints().isLeftUpdateOptimizationAllowed());
  }

  private static String labelOf(LeftTupleNode node, Step.Kind kind) {
    if (node instanceof JoinNode) {
      return Nodes.typeName(node);
    } else if (node instanceof FromNode<?> from) {
      return from.getResultClass().getSimpleName() + " from";
    } else if (!(node instanceof BetaNode)) {
      return kind.conditions().get(0).text();
    }
    RulePlan group = kind.group();
    String inside =
        group == null
            ? "(" + Nodes.typeName(node) + ")"
            : group.steps().stream()
                .map(Step::label)
                .collect(Collectors.joining(" and ", "(", ")"));
    if (node instanceof AccumulateNode accumulate) {
      return (accumulate.getAccumulate().isGroupBy() ? "groupby " : "accumulate ") + inside;
    }
    return (node instanceof NotNode ? "not " : "exists ") + inside;
  }

  private Pattern pattern(BetaNode node, Layout layout) {
    return Constraints.patternOf(node, source(node), layout, config);
  }

  /** Phreak's staged lists are newest first. A first pattern's is taken as Drools has it. */
  private static Supplier<Arrival> arrivalAt(LeftTupleNode node) {
    return () ->
        node.getPathIndex() == 1 || Nodes.getsPeers(node) ? Arrival.IN_ORDER : Arrival.REVERSED;
  }
}
