package dev.corgi.kie.internal;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.match.Memory;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.core.RuleSessionConfiguration;
import org.drools.core.common.ActivationsManager;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.NodeMemories;
import org.drools.core.common.PhreakPropagationContext;
import org.drools.core.common.PropagationContext;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.common.TupleSets;
import org.drools.core.phreak.RuleExecutor;
import org.drools.core.phreak.RuleNetworkEvaluatorImpl;
import org.drools.core.reteoo.AccumulateNode;
import org.drools.core.reteoo.BetaMemory;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.PathEndNode;
import org.drools.core.reteoo.PathMemory;
import org.drools.core.reteoo.RightInputAdapterNode;
import org.drools.core.reteoo.SegmentMemory;
import org.drools.core.reteoo.TerminalNode;
import org.drools.core.reteoo.Tuple;
import org.drools.core.reteoo.TupleImpl;
import org.drools.core.reteoo.TupleToObjectNode;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The network evaluator of a session: each path goes to its {@link Run}, or on to Phreak. */
final class SessionEngine extends RuleNetworkEvaluatorImpl {
  final Host host;
  final Options options;

  final Halt halt = new Halt();

  private final KieBasePlan plan;
  private final Set<TerminalNode> strangers = Collections.newSetFromMap(new IdentityHashMap<>(0));
  private Placements placements;
  private int version;
  private @Nullable Memory memory;
  private Map<TerminalNode, Run> runs = new IdentityHashMap<>(0);
  private @Nullable TerminalNode removed;
  private boolean marshalled;

  SessionEngine(ReteEvaluator session, KieBasePlan plan, Options options) {
    super(session, session.getNodeMemories(), session.getSegmentMemorySupport());
    this.plan = plan;
    this.options = options;
    host = new Host(session, null);
    version = plan.version();
    placements = place(null);
    if (options.strict()) {
      placements.refuseFallback();
    }
  }

  Memory memory() {
    if (memory == null) {
      memory = new Memory(host, options.budget(), halt::interrupts);
    }
    return memory;
  }

  Translator translator() {
    return plan.translator;
  }

  int branches(RuleImpl rule) {
    TerminalNode[] terminals =
        plan.base.getReteooBuilder().getTerminalNodes(rule.getFullyQualifiedName());
    return terminals == null ? 0 : terminals.length;
  }

  Placements placements() {
    if (version != plan.version()) {
      followRuleChanges();
    }
    return placements;
  }

  /** Moves every rule to Phreak for good, because a marshaller is about to read its memories. */
  void prepareForMarshalling() {
    if (!marshalled) {
      marshalled = true;
      LoggerFactory.getLogger("dev.corgi.kie")
          .warn("A KieSession is being marshalled, so all its rules move to Phreak.");
      followRuleChanges();
    }
  }

  /** Forgets all facts and matches, and with them every reason to have left CORGI. */
  void clear() {
    NodeMemories nodes = host.session.getNodeMemories();
    for (int id = 0; memory != null && id < nodes.length(); id++) {
      Object node = nodes.peekNodeMemory(id);
      node =
          node instanceof AccumulateNode.AccumulateMemory accumulate
              ? accumulate.getBetaMemory()
              : node;
      if (node instanceof BetaMemory<?> beta) {
        ReorderHook.uninstall(beta);
      }
    }
    memory = null;
    for (Run run : runs.values()) {
      if (run instanceof RuleRun rule) {
        rule.executor().run = null;
      }
    }
    runs = new IdentityHashMap<>(0);
    // Marshalling has kept changed rules from being refused, so they are placed once more.
    version = marshalled ? -1 : version;
    marshalled = false;
    removed = null;
    strangers.clear();
    placements = place(null);
    host.calls.clear();
  }

  /** Returns a context for a match whose own has been let go. */
  PropagationContext noCause(TupleImpl match) {
    return new PhreakPropagationContext(
        0, PropagationContext.Type.RULE_ADDITION, null, null, match.getRootTuple().getFactHandle());
  }

  @Override
  public void evaluateNetwork(ActivationsManager agenda, RuleExecutor executor, PathMemory path) {
    Run run =
        executor instanceof PullingExecutor own && own.run != null && version == plan.version()
            ? own.run
            : runOf(path);
    if (run == null) {
      super.evaluateNetwork(agenda, executor, path);
    } else {
      run.evaluate(agenda, executor);
    }
  }

  void evaluateOnPhreak(PathMemory path) {
    super.evaluateNetwork(
        path.getActualActivationsManager(),
        path.getOrCreateRuleAgendaItem().getRuleExecutor(),
        path);
  }

  /** Drools calls this overload only when it removes a rule. See LazyPhreakBuilder. */
  @Override
  public void evaluateNetwork(RuleExecutor executor, PathMemory path) {
    halt.defer(() -> super.evaluateNetwork(executor, path));
    TerminalNode terminal = (TerminalNode) path.getPathEndNode();
    Run run = runs.get(terminal);
    if (run == null) {
      return;
    }
    // The facts of shared nodes are in this memory only, and go with their last reader.
    for (TerminalNode relative : placements.family(terminal)) {
      if (relative.getLeftTupleSource() != null) {
        runOf(pathOf(relative));
      }
    }
    for (LeftTupleNode node : Nodes.all(terminal)) {
      if (node instanceof BetaNode beta && node.getAssociatedTerminalsSize() == 1) {
        tuplesOf(translator().source(beta)).forEach(TupleImpl::unlinkFromRightParent);
      }
    }
    runs.remove(terminal);
    removed = terminal;
    run.close();
  }

  /** Drools calls this for an event in a pattern of a plain type, and when it removes a rule. */
  @Override
  public void forceFlushLeftTuple(PathMemory path, SegmentMemory segment, TupleSets tuples) {
    PathEndNode end = path.getPathEndNode();
    TerminalNode terminal = end instanceof TerminalNode own ? own : terminalAfter(end);
    if (terminal != removed && !isOnCorgi(terminal)) {
      super.forceFlushLeftTuple(path, segment, tuples);
      return;
    }
    if (terminal == removed
        || plan.base.getReteooBuilder().getTerminalNodes(terminal.getRule().getFullyQualifiedName())
            == null) {
      tuples.clear();
      return;
    }
    segment.getStagedLeftTuples().addAll(tuples);
    if (end == terminal) {
      RuleExecutor executor = path.getOrCreateRuleAgendaItem().getRuleExecutor();
      halt.defer(() -> evaluateNetwork(path.getActualActivationsManager(), executor, path));
    }
  }

  @Override
  public boolean flushLeftTupleIfNecessary(
      SegmentMemory segment, TupleImpl tuple, boolean stream, short change) {
    PathMemory path = findPathToFlush(segment, tuple, stream);
    if (path != null && tuple != null && tuple.getStagedType() != Tuple.NONE) {
      PathEndNode end = path.getPathEndNode();
      if (isOnCorgi(end instanceof TerminalNode own ? own : terminalAfter(end))) {
        // Still staged for a nested group, which reads the first pattern elsewhere.
        return false;
      }
    }
    return super.flushLeftTupleIfNecessary(segment, tuple, stream, change);
  }

  private static TerminalNode terminalAfter(PathEndNode groupEnd) {
    LeftTupleNode node = groupEnd;
    while (!(node instanceof TerminalNode)) {
      node =
          node instanceof TupleToObjectNode group
              ? ((RightInputAdapterNode<?>) group.getObjectSinkPropagator().getSinks()[0])
                  .getBetaNode()
              : node.getSinkPropagator().getFirstLeftTupleSink();
    }
    return (TerminalNode) node;
  }

  PathMemory pathOf(TerminalNode terminal) {
    PathMemory path = (PathMemory) host.session.getNodeMemories().peekNodeMemory(terminal);
    return path != null
        ? path
        : host.session.getSegmentMemorySupport().initializePathMemory(terminal);
  }

  /** Returns the tuples whose facts CORGI has taken from a source, in the order it took them. */
  List<TupleImpl> tuplesOf(NodeSource source) {
    return memory().facts(source).stream()
        .map(handle -> source.tupleOf((InternalFactHandle) handle))
        .filter(Objects::nonNull)
        .toList();
  }

  private @Nullable Run runOf(PathMemory path) {
    TerminalNode terminal = (TerminalNode) path.getPathEndNode();
    placements();
    Run run = runs.get(terminal);
    if (run == null && isOnCorgi(terminal)) {
      Translator.Translation translation = translator().of(terminal);
      run =
          terminal.getRule().isQuery()
              ? new QueryRun(this, terminal, translation)
              : new RuleRun(
                  this,
                  terminal,
                  translation,
                  (PullingExecutor) path.getOrCreateRuleAgendaItem().getRuleExecutor());
      runs.put(terminal, run);
    }
    return run;
  }

  private boolean isOnCorgi(TerminalNode terminal) {
    Placement placement = placements().of(terminal);
    if (placement == null) {
      // An event makes Drools evaluate a rule in the middle of adding it.
      strangers.add(terminal);
    }
    return placement != null && placement.onCorgi();
  }

  private void followRuleChanges() {
    version = plan.version();
    removed = null;
    Placements before = placements;
    placements = place(before);
    strangers.clear();
    runs.keySet().removeIf(terminal -> terminal.getLeftTupleSource() == null);
    List<Run> leaving =
        placements.terminals().stream()
            .filter(t -> runs.containsKey(t) && !isOnCorgi(t))
            .map(runs::get)
            .toList();
    if (!leaving.isEmpty()) {
      leaving.forEach(run -> runs.remove(run.terminal));
      halt.defer(new Handover(this, leaving)::toPhreak);
    }
    if (options.strict() && !marshalled) {
      placements.refuseFallback();
    }
  }

  /** Places the rules for this session. A rule whose state is in Phreak's memories stays there. */
  private Placements place(@Nullable Placements before) {
    Placements shared = plan.placements();
    host.stampsCauses = shared.locks();
    RuleSessionConfiguration config = host.session.getRuleSessionConfiguration();
    if (before == null && !config.hasForceEagerActivationFilter()) {
      return shared;
    }
    Function<TerminalNode, @Nullable String> held =
        terminal -> {
          if (marshalled) {
            return "the KieSession has been marshalled";
          } else if (config.getForceEagerActivationFilter().accept(terminal.getRule())) {
            return "the KieSession forces eager activation";
          }
          Placement was = before == null ? null : before.of(terminal);
          boolean stays =
              was != null ? was.hasJoin() && !was.onCorgi() : strangers.contains(terminal);
          return stays ? "it was on Phreak before the rules changed" : null;
        };
    boolean differs =
        shared.terminals().stream()
            .anyMatch(t -> requireNonNull(shared.of(t)).onCorgi() && held.apply(t) != null);
    return differs ? new Placements(plan.base, held) : shared;
  }
}
