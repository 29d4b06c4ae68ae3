package dev.corgi.kie.internal.line.session;

import static java.util.Objects.requireNonNull;

import dev.corgi.kie.internal.line.agenda.CorgiAgenda;
import dev.corgi.kie.internal.line.agenda.Halt;
import dev.corgi.kie.internal.line.agenda.PullingExecutor;
import dev.corgi.kie.internal.line.agenda.QueryRun;
import dev.corgi.kie.internal.line.agenda.RuleRun;
import dev.corgi.kie.internal.line.agenda.Run;
import dev.corgi.kie.internal.line.agenda.Surroundings;
import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.line.own.Evaluations;
import dev.corgi.kie.internal.line.own.Evaluator;
import dev.corgi.kie.internal.line.own.Network;
import dev.corgi.kie.internal.line.plan.KieBasePlan;
import dev.corgi.kie.internal.line.plan.Placements;
import dev.corgi.kie.internal.line.plan.Translation;
import dev.corgi.kie.internal.line.plan.Translator;
import dev.corgi.kie.internal.line.routing.Router;
import dev.corgi.kie.internal.line.routing.Routes;
import dev.corgi.kie.internal.line.staging.NodeSource;
import dev.corgi.kie.internal.recording.Flight;
import dev.corgi.kie.internal.recording.Recording;
import dev.corgi.kie.internal.recording.RuleRecord;
import dev.corgi.kie.internal.seam.Placement;
import dev.corgi.kie.internal.settings.Options;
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
import org.drools.core.common.ReteEvaluator;
import org.drools.core.phreak.RuleExecutor;
import org.drools.core.reteoo.AlphaTerminalNode;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.PathEndNode;
import org.drools.core.reteoo.PathMemory;
import org.drools.core.reteoo.TerminalNode;
import org.drools.core.reteoo.TupleImpl;
import org.drools.core.reteoo.TupleToObjectNode;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.KieSession;
import org.slf4j.LoggerFactory;

/** Evaluates the paths of a session: each goes to its {@link Run}, or on to Phreak. */
public final class SessionEngine implements Evaluations {
  final Evaluator evaluator;
  final Router host;
  public final Options options;
  private final Surroundings surroundings;
  final Halt halt;
  private final Map<TerminalNode, String> sentAway = new IdentityHashMap<>(0);

  private final KieBasePlan plan;
  private final @Nullable Recording recording;
  private final Set<TerminalNode> strangers = Collections.newSetFromMap(new IdentityHashMap<>(0));
  private Placements placements;
  private int version;

  private final Map<TerminalNode, Run> runs = new IdentityHashMap<>(8);
  private @Nullable SpareRuns spares;

  /** Whether the rules have changed, or moved, since the last reset. */
  private boolean rearranged;

  private @Nullable TerminalNode removed;
  private boolean marshalled;

  SessionEngine(ReteEvaluator session, KieBasePlan plan, Options options) {
    evaluator = new Evaluator(session, this);
    this.plan = plan;
    this.options = options;
    recording = options.records() ? Recording.in(options.report()) : null;
    surroundings = new Surroundings(session, plan, options, this::routes, runs.values());
    host = surroundings.host;
    halt = surroundings.halt;
    version = plan.version();
    placements = place(null);
    if (options.strict()) {
      placements.refuseFallback();
    }
    plan.journal.placed(options, placements);
  }

  /** Returns the engine of a KieSession, or null if CORGI takes no part in it. */
  public static @Nullable SessionEngine of(@Nullable KieSession session) {
    return session instanceof CorgiSession own ? own.evaluations() : null;
  }

  /** Makes sure that it hears of the change of rules that is about to happen. */
  void expectRuleChanges() {
    beforeRearranging();
    plan.listen();
  }

  private void beforeRearranging() {
    host.close();
    rearranged = true;
    if (spares != null) {
      spares.abandon();
    }
  }

  /**
   * Only CorgiAgenda asks the router. Sequential mode holds changes back in Drools' lists, and
   * eager activation evaluates a rule as they are staged.
   */
  private @Nullable Routes routes() {
    boolean possible =
        host.session.getActivationsManager() instanceof CorgiAgenda agenda
            && agenda.routes()
            && !host.session.isSequential()
            && !host.session.getRuleSessionConfiguration().hasForceEagerActivationFilter();
    return possible ? plan.routes(placements, options) : null;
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
    runs.values().forEach(Run::leaveExecutor);
    SpareRuns kept = spares != null ? spares : new SpareRuns();
    boolean settled =
        !rearranged
            && version == plan.version()
            && host.session.getActivationsManager() instanceof CorgiAgenda agenda
            && !agenda.isInLoop();
    spares = settled && kept.keep(runs.values()) ? kept : null;
    surroundings.clear(spares != null);
    runs.clear();
    rearranged = false;
    // Marshalling has kept changed rules from being refused, so they are placed once more.
    version = marshalled ? -1 : version;
    marshalled = false;
    removed = null;
    strangers.clear();
    placements = place(null);
  }

  @Override
  public @Nullable RuleRecord recordOf(TerminalNode terminal) {
    return recording == null ? null : plan.journal.recordOf(terminal, recording);
  }

  @Override
  public void evaluate(ActivationsManager agenda, RuleExecutor executor, PathMemory path) {
    if (path.getPathEndNode().getLeftTupleSource() instanceof AlphaTerminalNode
        && version == plan.version()) {
      // A rule of one pattern gets its matches as its facts come.
      return;
    }
    Run run =
        executor instanceof PullingExecutor own && version == plan.version() ? own.run() : null;
    run = run != null ? run : runOf(path);
    Flight.Span span = Flight.evaluation();
    if (run == null) {
      evaluator.onPhreak(agenda, executor, path);
    } else {
      run.evaluate(executor);
    }
    if (span != null) {
      span.end(executor.getRuleAgendaItem().getRule().getName(), run == null ? "Phreak" : "CORGI");
    }
  }

  @Override
  public void evaluateWhole(PathMemory path) {
    ActivationsManager agenda = Network.agendaOf(path, host.session);
    halt.defer(() -> evaluate(agenda, Network.executorOf(path, host.session), path));
  }

  void evaluateOnPhreak(PathMemory path) {
    evaluator.onPhreak(
        Network.agendaOf(path, host.session), Network.executorOf(path, host.session), path);
  }

  @Override
  public void beforeFlush(PathMemory path) {
    TerminalNode terminal = terminalAfter(path.getPathEndNode());
    if (isOnCorgi(terminal) && !isLeaving(terminal)) {
      leave(terminal, "its first pattern has matched an event", null);
    }
  }

  @Override
  public void remove(PathMemory path) {
    beforeRearranging();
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

  @Override
  public boolean owns(PathEndNode end) {
    TerminalNode terminal = terminalAfter(end);
    return terminal == removed || isOnCorgi(terminal) || runs.containsKey(terminal);
  }

  @Override
  public boolean isLeaving(PathEndNode end) {
    TerminalNode terminal = terminalAfter(end);
    return terminal == removed || plan.branches(terminal.getRule()) == 0;
  }

  private static TerminalNode terminalAfter(PathEndNode end) {
    LeftTupleNode node = end;
    while (!(node instanceof TerminalNode)) {
      node =
          node instanceof TupleToObjectNode group
              ? Network.readerOf(group)
              : node.getSinkPropagator().getFirstLeftTupleSink();
    }
    return (TerminalNode) node;
  }

  PathMemory pathOf(TerminalNode terminal) {
    PathMemory path = (PathMemory) host.session.getNodeMemories().peekNodeMemory(terminal);
    return path != null ? path : Network.newPath(terminal, host.session);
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
    if (spares != null && spares.resume(family, runs)) {
      return;
    }
    Translation[] translations = new Translation[family.size()];
    for (int i = 0; i < translations.length; i++) {
      TerminalNode member = family.get(i);
      try {
        translations[i] =
            member.getLeftTupleSource() == null || runs.containsKey(member)
                ? null
                : translator().of(member);
      } catch (RuntimeException | LinkageError e) {
        leave(member, "CORGI could not translate it", e);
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
    for (int i = 0; i < translations.length; i++) {
      for (TerminalNode query :
          translations[i] == null ? List.<TerminalNode>of() : translations[i].called()) {
        ((QueryRun) requireNonNull(runs.get(query))).addCaller(family.get(i));
      }
    }
  }

  /** Moves a path to Phreak for the life of the session, with all that share its nodes. */
  private void leave(TerminalNode terminal, String reason, @Nullable Throwable cause) {
    sentAway.put(terminal, cause == null ? reason : reason + ": " + cause);
    LoggerFactory.getLogger("dev.corgi.kie")
        .warn(
            "Rule \"{}\" stays on Phreak, because {}.",
            terminal.getRule().getName(),
            reason,
            cause);
    followRuleChanges();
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
    beforeRearranging();
    version = plan.version();
    removed = null;
    Placements before = placements;
    placements = place(before);
    plan.announce(options);
    plan.journal.placed(options, placements);
    strangers.clear();
    // Drools does not evaluate a rule that it removes if the rule has never been linked.
    for (Run run : List.copyOf(runs.values())) {
      if (run.terminal.getLeftTupleSource() == null) {
        runs.remove(run.terminal);
        run.abandon();
      }
    }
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
    openBesideRelatives(before);
  }

  /** A new path takes over the rows that it shares now, before its relatives add later ones. */
  private void openBesideRelatives(Placements before) {
    for (TerminalNode terminal :
        runs.isEmpty() ? List.<TerminalNode>of() : placements.terminals()) {
      if (before.of(terminal) == null
          && !runs.containsKey(terminal)
          && isOnCorgi(terminal)
          && placements.family(terminal).stream().anyMatch(runs::containsKey)) {
        open(placements.family(terminal));
      }
    }
  }

  /** Places the rules for this session. A rule whose state is in Phreak's memories stays there. */
  private Placements place(@Nullable Placements before) {
    Placements shared = plan.placements(options);
    host.setStampsCauses(shared.locks());
    RuleSessionConfiguration config = host.session.getRuleSessionConfiguration();
    if (before == null && !config.hasForceEagerActivationFilter() && sentAway.isEmpty()) {
      return shared;
    }
    Function<TerminalNode, @Nullable String> held =
        terminal -> {
          if (marshalled) {
            return "the KieSession has been marshalled";
          } else if (sentAway.containsKey(terminal)) {
            return sentAway.get(terminal);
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
    return differs ? new Placements(plan.base, shared.terminals(), options, held) : shared;
  }
}
