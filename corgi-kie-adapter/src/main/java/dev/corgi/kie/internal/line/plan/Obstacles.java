package dev.corgi.kie.internal.line.plan;

import static java.util.Objects.requireNonNull;

import dev.corgi.kie.internal.line.call.Queries;
import dev.corgi.kie.internal.line.compute.Branches;
import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.line.own.Network;
import dev.corgi.kie.internal.settings.Options;
import dev.corgi.kie.internal.settings.RuleNames;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.drools.base.InitialFact;
import org.drools.base.base.DroolsQuery;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.base.reteoo.NodeTypeEnums;
import org.drools.base.rule.TypeDeclaration;
import org.drools.core.common.BaseNode;
import org.drools.core.reteoo.ConditionalBranchNode;
import org.drools.core.reteoo.LeftInputAdapterNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.ObjectTypeNode;
import org.drools.core.reteoo.QueryElementNode;
import org.drools.core.reteoo.TerminalNode;
import org.drools.core.reteoo.WindowNode;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.jspecify.annotations.Nullable;
import org.kie.api.conf.EventProcessingOption;
import org.kie.api.definition.type.Role;

/** Says why a path of nodes cannot run on CORGI. */
public final class Obstacles {
  static final String ANNOTATED = "it is annotated @matcher(\"phreak\")";
  static final String NAMED = "corgi.rules.phreak names it";
  private static final String IN_ANOTHER_ORDER =
      ", so CORGI could fire it in another order, and neither corgi.order=any nor"
          + " @corgiOrder(\"any\") allows that";

  private final @Nullable String ofKieBase;
  private final RuleNames named;
  private final Queries queries;
  private final Options options;
  private final List<Class<?>> eventTypes = new ArrayList<>();
  private final boolean streamMode;
  private final boolean sequential;

  Obstacles(InternalKnowledgeBase base, Queries queries, Options options) {
    this.options = options;
    ofKieBase = Known.obstacleIn(base.getRuleBaseConfiguration());
    named = new RuleNames(options.phreakRules());
    this.queries = queries;
    sequential = base.getRuleBaseConfiguration().isSequential();
    streamMode =
        base.getRuleBaseConfiguration().getEventProcessingMode() == EventProcessingOption.STREAM;

    if (streamMode) {
      for (TypeDeclaration type : base.getTypeDeclarations()) {
        if (type.getRole() == Role.Type.EVENT && type.getTypeClass() != null) {
          eventTypes.add(type.getTypeClass());
        }
      }
    }
  }

  /** Returns what keeps a path on Phreak, or null. */
  @Nullable String of(TerminalNode terminal, List<LeftTupleNode> nodes) {
    RuleImpl rule = terminal.getRule();
    boolean calls = nodes.stream().anyMatch(QueryElementNode.class::isInstance);
    if (asksFor(rule, "phreak")) {
      return ANNOTATED;
    } else if (named.include(rule.getName(), rule.getFullyQualifiedName())) {
      return NAMED;
    } else if (ofKieBase != null) {
      return ofKieBase;
    } else if (rule.isDataDriven()) {
      return "it uses immediate propagation";
    } else if (sequential && nodes.stream().anyMatch(Obstacles::isSharedJoin)) {
      // Phreak keeps no rows there, which hides some changes from the later rule and not others.
      return "it shares a join in sequential mode";
    } else if (calls && readsCauses(rule, nodes)) {
      return "it calls a query, and has no-loop, lock-on-active, an activation group or an if";
    }
    for (LeftTupleNode node : nodes) {
      String obstacle = untranslatable(node, queries);
      obstacle = obstacle != null ? obstacle : events(node);
      if (obstacle != null) {
        return obstacle;
      }
    }
    String hazard = allowsAnyOrder(rule, options) ? null : OrderHazards.of(terminal, nodes);
    return hazard == null ? Known.obstacleIn(terminal) : hazard + IN_ANOTHER_ORDER;
  }

  private static boolean isSharedJoin(LeftTupleNode node) {
    return !(node instanceof LeftInputAdapterNode) && node.getAssociatedTerminalsSize() > 1;
  }

  /** These go by the change that made a match, which Phreak does not carry through a call. */
  private static boolean readsCauses(RuleImpl rule, List<LeftTupleNode> nodes) {
    return rule.isNoLoop()
        || rule.isLockOnActive()
        || Nodes.hasActivationGroup(rule)
        || nodes.stream().anyMatch(ConditionalBranchNode.class::isInstance);
  }

  /** Returns why a node has no step, or null if it has one. */
  public static @Nullable String untranslatable(LeftTupleNode node, Queries queries) {
    for (BaseNode alpha = Nodes.factsOf(node);
        alpha != null && !(alpha instanceof ObjectTypeNode);
        alpha = Network.parentOf(alpha)) {
      if (alpha instanceof WindowNode) {
        return "it uses a window";
      }
    }
    String obstacle = node instanceof LeftInputAdapterNode ? null : withoutStep(node, queries);
    return obstacle != null ? obstacle : Known.obstacleIn(node);
  }

  private static @Nullable String withoutStep(LeftTupleNode node, Queries queries) {
    return switch (node.getType()) {
      case NodeTypeEnums.JoinNode,
          NodeTypeEnums.NotNode,
          NodeTypeEnums.ExistsNode,
          NodeTypeEnums.AccumulateNode,
          NodeTypeEnums.EvalConditionNode,
          NodeTypeEnums.FromNode ->
          null;
      case NodeTypeEnums.QueryElementNode -> queries.obstacleTo((QueryElementNode) node);
      case NodeTypeEnums.TimerConditionNode -> "it uses a timer";
      case NodeTypeEnums.ReactiveFromNode -> "it uses reactive OOPath";
      // After an update that makes a break hold, Phreak goes on matching what it had stored.
      case NodeTypeEnums.ConditionalBranchNode ->
          Branches.breaks((ConditionalBranchNode) node)
              ? "it has a conditional break"
              : node.getAssociatedTerminalsSize() > 1
                  ? "it shares a conditional consequence"
                  : null;
      case NodeTypeEnums.AsyncSendNode, NodeTypeEnums.AsyncReceiveNode ->
          "it uses asynchronous messages";
      default -> Known.obstacleIn(node);
    };
  }

  private @Nullable String events(LeftTupleNode node) {
    if (Network.flushesEvents()
        && node instanceof LeftInputAdapterNode
        && Nodes.typeNode(requireNonNull(Nodes.factsOf(node))).getObjectType().isEvent()) {
      return "it matches events";
    }
    // Only in stream mode do events expire, which staged changes do not show.
    BaseNode facts = streamMode ? Nodes.factsOf(node) : null;
    if (facts == null) {
      return null;
    } else if (Nodes.typeNode(facts).getObjectType().isEvent()) {
      return "it matches events";
    }
    Class<?> type = Nodes.factClass(node);
    boolean open =
        type != null
            && type != InitialFact.class
            && type != DroolsQuery.class
            && (type == Object.class || Modifier.isAbstract(type.getModifiers()));
    return type != null && (open || eventTypes.stream().anyMatch(type::isAssignableFrom))
        ? "it may match events through a supertype"
        : null;
  }

  /** Tells whether the user lets a rule's matches fire in another order than Phreak's. */
  public static boolean allowsAnyOrder(RuleImpl rule, Options options) {
    return options.anyOrder() || isAnnotated(rule, "corgiOrder", "any");
  }

  static boolean asksFor(RuleImpl rule, String matcher) {
    return isAnnotated(rule, "matcher", matcher);
  }

  /** Any other value of the annotation is the application's own business. */
  private static boolean isAnnotated(RuleImpl rule, String annotation, String wanted) {
    Object value = rule.getMetaData(annotation);
    return value != null && value.toString().replace("\"", "").trim().equalsIgnoreCase(wanted);
  }
}
