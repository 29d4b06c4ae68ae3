package dev.corgi.kie.internal.session;

import static java.util.Objects.requireNonNull;

import dev.corgi.kie.internal.agenda.CorgiAgenda;
import dev.corgi.kie.internal.agenda.Halt;
import dev.corgi.kie.internal.agenda.PullingExecutor;
import dev.corgi.kie.internal.agenda.QueryRun;
import dev.corgi.kie.internal.agenda.RuleRun;
import dev.corgi.kie.internal.agenda.Run;
import dev.corgi.kie.internal.agenda.Surroundings;
import dev.corgi.kie.internal.drools.Nodes;
import dev.corgi.kie.internal.plan.KieBasePlan;
import dev.corgi.kie.internal.plan.Placement;
import dev.corgi.kie.internal.plan.Placements;
import dev.corgi.kie.internal.plan.Translation;
import dev.corgi.kie.internal.plan.Translator;
import dev.corgi.kie.internal.settings.Options;
import dev.corgi.kie.internal.staging.Host;
import dev.corgi.kie.internal.staging.NodeSource;
import dev.corgi.kie.internal.staging.ReorderHook;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.drools.core.RuleSessionConfiguration;
import org.drools.core.common.ActivationsManager;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.NodeMemories;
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
public final class SessionEngine extends RuleNetworkEvaluatorImpl implements CorgiAgenda.Halting {
  final Host host;
  public final Options options;
  private final Surroundings surroundings;
  private final Halt halt;
  private final Map<TerminalNode, String> untranslated = new IdentityHashMap<>(0);

  private final KieBasePlan plan;
  private final Set<TerminalNode> strangers = Collections.newSetFromMap(new IdentityHashMap<>(0));
  private Placements placements;
  private int version;

  private Map<TerminalNode, Run> runs = new IdentityHashMap<>(0);
  private @Nullable TerminalNode removed;
  private boolean marshalled;

  SessionEngine(ReteEvaluator session, KieBasePlan plan, Options options) {
    super(session, session.getNodeMemories(), session.getSegmentMemorySupport());
    this.plan = plan;
    this.options = options;
    surroundings = new Surroundings(session, plan, options);
    host = surroundings.host;
    halt = surroundings.halt;
    version = plan.version();
    placements = place(null);
    if (options.strict()) {
      placements.refuseFallback();
    }
  }

  @Override
  public Halt halt() {
    return halt;
  }

  /** Makes sure that it hears of the change of rules that is about to happen. */
  void expectRuleChanges() {
    plan.listen();
  }

  Translator translator() {
    return plan.translator;
  }

  public Placements placements() {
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
    boolean used = surroundings.clear();
    for (int id = 0; used && id < nodes.length(); id++) {
      Object node = nodes.peekNodeMemory(id);
      node =
          node instanceof AccumulateNode.AccumulateMemory accumulate
              ? accumulate.getBetaMemory()
              : node;
      if (node instanceof BetaMemory<?> beta) {
        ReorderHook.uninstall(beta);
      }
    }
    runs.values().forEach(Run::leaveExecutor);
    runs = new IdentityHashMap<>(0);
    // Marshalling has kept changed rules from being refused, so they are placed once more.
    version = marshalled ? -1 : version;
    marshalled = false;
    removed = null;
    strangers.clear();
    placements = place(null);
  }

  @Override
  public void evaluateNetwork(ActivationsManager agenda, RuleExecutor executor, PathMemory path) {
    Run run =
        executor instanceof PullingExecutor own && version == plan.version() ? own.run() : null;
    run = run != null ? run : runOf(path);
    if (run == null) {
      super.evaluateNetwork(agenda, executor, path);
    } else {
      run.evaluate(executor);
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
    return surroundings.memory().facts(source).stream()
        .map(handle -> source.tupleOf((InternalFactHandle) handle))
        .filter(Objects::nonNull)
        .toList();
  }

  private @Nullable Run runOf(PathMemory path) {
    TerminalNode terminal = (TerminalNode) path.getPathEndNode();
    placements();
    Run run = runs.get(terminal);
    if (run == null && isOnCorgi(terminal)) {
      open(placements.family(terminal));
      run = runs.get(terminal);
    }
    return run;
  }

  /** Opens the paths that share nodes together, so that each sees the changes as they came. */
  private void open(List<TerminalNode> family) {
    Translation[] translations = new Translation[family.size()];
    for (int i = 0; i < translations.length; i++) {
      TerminalNode member = family.get(i);
      try {
        translations[i] =
            member.getLeftTupleSource() == null || runs.containsKey(member)
                ? null
                : translator().of(member);
      } catch (RuntimeException | LinkageError e) {
        untranslated.put(member, "CORGI could not translate it: " + e);
        LoggerFactory.getLogger("dev.corgi.kie")
            .warn(
                "Rule \"{}\" stays on Phreak, because CORGI could not translate it.",
                member.getRule().getName(),
                e);
        followRuleChanges();
        return;
      }
    }
    for (int i = 0; i < translations.length; i++) {
      TerminalNode member = family.get(i);
      if (translations[i] != null) {
        runs.put(
            member,
            member.getRule().isQuery()
                ? new QueryRun(surroundings, member, translations[i])
                : new RuleRun(surroundings, member, translations[i]));
      }
    }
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
    if (!runs.isEmpty()) {
      surroundings.memory().rearrange();
    }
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
    Placements shared = plan.placements(options);
    host.setStampsCauses(shared.locks());
    RuleSessionConfiguration config = host.session.getRuleSessionConfiguration();
    if (before == null && !config.hasForceEagerActivationFilter() && untranslated.isEmpty()) {
      return shared;
    }
    Function<TerminalNode, @Nullable String> held =
        terminal -> {
          if (marshalled) {
            return "the KieSession has been marshalled";
          } else if (untranslated.containsKey(terminal)) {
            return untranslated.get(terminal);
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
    return differs ? new Placements(plan.base, options.mode() == Options.Mode.AUTO, held) : shared;
  }
}
