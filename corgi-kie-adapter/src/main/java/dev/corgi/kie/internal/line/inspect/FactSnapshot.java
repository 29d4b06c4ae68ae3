package dev.corgi.kie.internal.line.inspect;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.relation.RelationGraph;
import dev.corgi.core.internal.search.Found;
import dev.corgi.core.internal.search.MatchIterator;
import dev.corgi.core.internal.search.Streams;
import dev.corgi.core.internal.search.Survey;
import dev.corgi.core.internal.search.Totals;
import dev.corgi.kie.internal.line.call.Layout;
import dev.corgi.kie.internal.line.call.Queries;
import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.line.drools.TupleChain;
import dev.corgi.kie.internal.line.plan.KieBasePlan;
import dev.corgi.kie.internal.line.plan.Obstacles;
import dev.corgi.kie.internal.line.plan.Translation;
import dev.corgi.kie.internal.line.routing.Memberships;
import dev.corgi.kie.internal.line.session.Installer;
import dev.corgi.kie.internal.line.session.SessionEngine;
import dev.corgi.kie.internal.line.shadow.ShadowSession;
import dev.corgi.kie.internal.line.staging.Host;
import dev.corgi.kie.internal.line.staging.NodeSource;
import dev.corgi.kie.internal.seam.Placement;
import dev.corgi.kie.internal.seam.Snapshot;
import dev.corgi.kie.internal.settings.Options;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.drools.base.InitialFact;
import org.drools.base.base.DroolsQuery;
import org.drools.base.base.extractors.ArrayElementReader;
import org.drools.base.definitions.rule.impl.QueryImpl;
import org.drools.core.base.DroolsQueryImpl;
import org.drools.core.common.BaseNode;
import org.drools.core.common.DefaultFactHandle;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.InternalWorkingMemory;
import org.drools.core.reteoo.QueryElementNode;
import org.drools.core.reteoo.TerminalNode;
import org.drools.core.reteoo.TupleImpl;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.drools.kiesession.session.StatefulKnowledgeSessionImpl;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/**
 * Matches rules on the facts that have passed the alpha network, in a memory of its own. Draining
 * what Drools has staged would change which changes a rule sees together, and so what fires.
 */
public final class FactSnapshot implements Snapshot {

  private final KieBasePlan plan;
  private final @Nullable StatefulKnowledgeSessionImpl session;
  private final UnindexedJoins unindexed;

  private FactSnapshot(KieBase base, @Nullable StatefulKnowledgeSessionImpl session) {
    plan = KieBasePlan.of((InternalKnowledgeBase) base);
    this.session = session;
    unindexed = new UnindexedJoins(session);
  }

  public static Snapshot of(KieBase base) {
    return new FactSnapshot(base, null);
  }

  public static Snapshot of(KieSession session) {
    if (!(session instanceof StatefulKnowledgeSessionImpl plain) || plain.getAgenda().isFiring()) {
      throw new IllegalStateException(
          "Matches can be read only from a plain KieSession that is not firing, and not from a"
              + " consequence.");
    }
    if (!plain.isAlive()) {
      throw new IllegalStateException("This KieSession has been disposed.");
    }
    plain.getAgenda().executeFlush();
    return new FactSnapshot(session.getKieBase(), plain);
  }

  public static List<Placement> placements(KieBase base, @Nullable KieSession session) {
    SessionEngine engine = SessionEngine.of(session);
    if (engine != null) {
      return engine.placements().byRule();
    }
    List<Placement> rules =
        KieBasePlan.of((InternalKnowledgeBase) base).placements(Options.current()).byRule();
    if (session != null
        && !(session instanceof ShadowSession)
        && Installer.isInStreamMode((InternalKnowledgeBase) base)) {
      String either =
          "the KieSession has corgi.matcher=phreak, or was opened while all joins were on Phreak";
      return rules.stream()
          .map(rule -> rule.onCorgi() ? rule.movedToPhreak(either) : rule)
          .toList();
    }
    String why =
        "the KieSession has corgi.matcher="
            + (session instanceof ShadowSession own && own.isInShadowMode() ? "shadow" : "phreak");
    return session == null ? rules : rules.stream().map(rule -> rule.movedToPhreak(why)).toList();
  }

  @Override
  public List<Path> paths(Placement rule) {
    List<TerminalNode> terminals =
        List.of(plan.base.getReteooBuilder().getTerminalNodes(rule.qualifiedName()));
    if (obstacle(terminals) != null) {
      return List.of();
    }
    List<Path> paths = new ArrayList<>();
    for (TerminalNode terminal : terminals) {
      // A query that takes arguments has no matches until it is called.
      boolean surveyed =
          session != null
              && !(terminal.getRule() instanceof QueryImpl query
                  && query.getParameters().length > 0);
      Translation translation = plan.translator.of(terminal);
      paths.add(
          new Path(
              translation.graph(),
              names(terminal, translation),
              surveyed ? Survey.of(open(terminal, new Object[0])) : null,
              translation.score(),
              translation.called().stream().map(query -> query.getRule().getName()).toList()));
    }
    return paths;
  }

  @Override
  public List<String> hoards(Placement rule) {
    return Arrays.stream(plan.base.getReteooBuilder().getTerminalNodes(rule.qualifiedName()))
        .flatMap(
            terminal ->
                rule.onCorgi()
                    ? MemoryWarnings.onCorgi(
                        terminal, plan, Obstacles.allowsAnyOrder(terminal.getRule(), options()))
                    : MemoryWarnings.onPhreak(terminal, plan))
        .distinct()
        .toList();
  }

  @Override
  public List<UnindexedJoin> unindexedJoins(Placement rule) {
    return Arrays.stream(plan.base.getReteooBuilder().getTerminalNodes(rule.qualifiedName()))
        .flatMap(terminal -> unindexed.of(terminal).stream())
        .distinct()
        .toList();
  }

  @Override
  public long count(String name, @Nullable Object[] arguments) {
    return readable(name, arguments).stream()
        .mapToLong(terminal -> Totals.count(open(terminal, arguments)))
        .reduce(0, Math::addExact);
  }

  /** Returns the paths of a rule or query, or says why their matches cannot be read. */
  private List<TerminalNode> readable(String name, @Nullable Object[] arguments) {
    List<TerminalNode> terminals = terminalsOf(name);
    String obstacle = obstacle(terminals);
    if (obstacle != null) {
      throw new IllegalArgumentException(
          "CORGI cannot list the matches of \"" + name + "\": " + obstacle + ".");
    }
    int expected =
        terminals.get(0).getRule() instanceof QueryImpl query ? query.getParameters().length : 0;
    if (arguments.length != expected) {
      throw new IllegalArgumentException(
          "\"" + name + "\" takes " + expected + " arguments, but got " + arguments.length + ".");
    }
    return terminals;
  }

  @Override
  public Stream<Found> matches(String name, @Nullable Object[] arguments) {
    // Opened now, as the stream shows the facts of this moment. Not flatMap, which is not lazy
    // behind an iterator.
    Stream<Found> all = Stream.empty();
    for (TerminalNode terminal : readable(name, arguments)) {
      Layout layout = plan.translator.of(terminal).layout();
      RelationGraph world = open(terminal, arguments);
      MatchIterator search = MatchIterator.of(world, world.plan());
      search.start(world.now(), MatchIterator.EVERY_MATCH);
      TupleChain chain = new TupleChain(TupleChain.Shape.upTo(terminal));
      all =
          Stream.concat(
              all,
              Streams.lazy(
                  () ->
                      search.advance()
                          ? read(chain.whole(layout.view(search.row())), terminal)
                          : null));
    }
    return all;
  }

  private Found read(TupleImpl tuple, TerminalNode terminal) {
    Map<String, @Nullable Object> bindings = new TreeMap<>();
    terminal
        .getSubRule()
        .getOuterDeclarations()
        .forEach(
            (name, declaration) -> {
              if (isWritten(name)) {
                bindings.put(name, declaration.getValue(session, tuple));
              }
            });
    List<Object> facts =
        Arrays.stream(tuple.toObjects())
            .filter(o -> !(o instanceof InitialFact || o instanceof DroolsQuery))
            .toList();
    return new Found(facts, Collections.unmodifiableMap(bindings));
  }

  private Options options() {
    SessionEngine engine = SessionEngine.of(session);
    return engine != null ? engine.options : Options.current();
  }

  private RelationGraph open(TerminalNode terminal, @Nullable Object[] arguments) {
    StatefulKnowledgeSessionImpl facts = requireNonNull(session);
    InternalFactHandle call =
        new DefaultFactHandle(
            0, new DroolsQueryImpl(terminal.getRule().getName(), arguments.clone(), null, false));
    Options options = options();
    Host host =
        new Host(
            facts,
            null,
            source ->
                source.root && terminal.getRule().isQuery()
                    ? List.of(call)
                    : handles(source, facts));
    RelationGraph world =
        new RelationGraph(
            plan.translator.of(terminal).graph(),
            new Environment(host, options.policy(), () -> false));
    world.connect().run();
    world.tick();
    return world;
  }

  /** Lists a pattern's facts newest first, as Drools would stage them in one batch. */
  private static List<InternalFactHandle> handles(
      NodeSource source, InternalWorkingMemory session) {
    BaseNode alpha =
        requireNonNull(Nodes.factsOf(source.root ? source.node.getLeftTupleSource() : source.node));
    List<InternalFactHandle> handles = new ArrayList<>();
    Nodes.typeNode(alpha)
        .getFactHandlesIterator(session)
        .forEachRemaining(
            handle -> {
              if (Memberships.reaches(handle, source)) {
                handles.add(handle);
              }
            });
    handles.sort(Comparator.comparingLong(InternalFactHandle::getId).reversed());
    return handles;
  }

  private List<TerminalNode> terminalsOf(String name) {
    List<TerminalNode> found =
        plan.placements().terminals().stream()
            .filter(
                t ->
                    t.getRule().getName().equals(name)
                        || t.getRule().getFullyQualifiedName().equals(name))
            .toList();
    List<String> rules =
        found.stream().map(t -> t.getRule().getFullyQualifiedName()).distinct().toList();
    if (rules.size() != 1) {
      throw new IllegalArgumentException(
          rules.isEmpty()
              ? "The KieBase has no rule or query \"" + name + "\"."
              : "\"" + name + "\" is ambiguous. Use one of " + rules + ".");
    }
    return found;
  }

  private @Nullable String obstacle(List<TerminalNode> terminals) {
    Queries queries = plan.placements().queries();
    return terminals.stream()
        .flatMap(t -> Stream.concat(Stream.of(t), queries.calledBy(t).stream()))
        .flatMap(t -> Nodes.all(t).stream())
        .map(node -> Obstacles.untranslatable(node, queries))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  private static List<String> names(TerminalNode terminal, Translation translation) {
    Class<?> type = Nodes.factClass(translation.nodes()[0]);
    boolean hidesFirst =
        type != null
            && (InitialFact.class.isAssignableFrom(type)
                || (terminal.getRule() instanceof QueryImpl query
                    && query.getParameters().length == 0));
    List<String> names = new ArrayList<>();
    int written = 0;
    for (Step step : translation.graph().steps()) {
      boolean implicit = step.position() == 0 && hidesFirst;
      written += implicit || step.kind() instanceof Step.Filter ? 0 : 1;
      names.add(implicit ? "" : "#" + written);
    }
    terminal
        .getSubRule()
        .getOuterDeclarations()
        .forEach(
            (name, declaration) -> {
              int[] positions = translation.layout().reads(declaration);
              boolean whole =
                  declaration.isPatternDeclaration()
                      || (declaration.getExtractor() instanceof ArrayElementReader
                          && positions.length == 1
                          && translation.nodes()[declaration.getTupleIndex()]
                              instanceof QueryElementNode
                          && names.get(positions[0]).startsWith("#"));
              if (whole && isWritten(name) && positions.length == 1) {
                names.set(positions[0], name);
              }
            });
    return names;
  }

  /** The executable model names what the author did not. */
  private static boolean isWritten(String variable) {
    return !variable.startsWith("GENERATED_")
        && !variable.contains("_sCoPe")
        && !variable.startsWith("$_")
        && !variable.equals("this");
  }
}
