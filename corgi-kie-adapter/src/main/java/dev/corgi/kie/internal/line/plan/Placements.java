package dev.corgi.kie.internal.line.plan;

import static java.util.Objects.requireNonNull;

import dev.corgi.kie.internal.line.call.Queries;
import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.line.routing.Routes;
import dev.corgi.kie.internal.seam.Placement;
import dev.corgi.kie.internal.settings.Options;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.core.RuleBaseConfiguration;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.LeftInputAdapterNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.LeftTupleSource;
import org.drools.core.reteoo.ReteooBuilder;
import org.drools.core.reteoo.TerminalNode;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.jspecify.annotations.Nullable;

/**
 * Which paths of one state of a KieBase run on CORGI. Paths that share a beta node, or belong to
 * one rule, form a family, which goes one way together. Immutable.
 */
public final class Placements {
  private final Map<TerminalNode, Placement> byTerminal = new IdentityHashMap<>();
  private final Map<TerminalNode, List<TerminalNode>> families = new IdentityHashMap<>();

  /** The memory ids of the beta nodes on CORGI. */
  private final BitSet joins = new BitSet();

  private final List<TerminalNode> terminals;
  private final List<Placement> fallbacks;
  private final boolean locks;
  private final boolean allJoinsOnPhreak;
  private final RuleBaseConfiguration config;
  private final Queries queries;

  /** The modes under which the log has told of these, each with where it came from. */
  final Set<List<Object>> announced = ConcurrentHashMap.newKeySet();

  /** Made when a session first wants them. */
  volatile @Nullable Routes routes;

  /**
   * Places some rules.
   *
   * @param ends the ends of their paths; those that have been removed since they were listed are
   *     left out
   * @param held a further reason, or null, to keep a path on Phreak
   */
  public Placements(
      InternalKnowledgeBase base,
      List<TerminalNode> ends,
      Options options,
      Function<TerminalNode, @Nullable String> held) {
    terminals = ends.stream().filter(end -> end.getLeftTupleSource() != null).toList();
    Map<TerminalNode, List<LeftTupleNode>> paths = new IdentityHashMap<>();
    terminals.forEach(terminal -> paths.put(terminal, Nodes.all(terminal)));
    queries = new Queries(terminals);
    config = base.getRuleBaseConfiguration();
    Obstacles obstacles = new Obstacles(base, queries, options);
    boolean cautious = options.mode() == Options.Mode.AUTO;
    Map<Object, TerminalNode> firstUsers = new IdentityHashMap<>();
    Map<TerminalNode, String> reasons = new IdentityHashMap<>();
    for (TerminalNode terminal : terminals) {
      List<LeftTupleNode> nodes = requireNonNull(paths.get(terminal));
      if (nodes.size() == 1) {
        byTerminal.put(
            terminal,
            placement(terminal, false, false, "it has one pattern, which needs no matcher"));
        continue;
      }
      String reason = obstacles.of(terminal, nodes);
      reason = reason != null ? reason : held.apply(terminal);
      if (reason != null) {
        reasons.put(terminal, reason);
      }
      families.put(terminal, new ArrayList<>(List.of(terminal)));
      unite(terminal, firstUsers.putIfAbsent(terminal.getRule(), terminal));
      for (TerminalNode query : queries.calledBy(terminal)) {
        unite(terminal, firstUsers.putIfAbsent(query.getRule(), terminal));
      }
      for (LeftTupleNode node : nodes) {
        if (!(node instanceof LeftInputAdapterNode)) {
          unite(terminal, firstUsers.putIfAbsent(node, terminal));
        }
      }
    }
    for (TerminalNode terminal : terminals) {
      if (!byTerminal.containsKey(terminal)) {
        place(family(terminal), reasons, cautious ? paths : null);
      }
      for (LeftTupleNode node : requireNonNull(paths.get(terminal))) {
        if (node instanceof BetaNode beta && requireNonNull(of(terminal)).onCorgi()) {
          joins.set(beta.getMemoryId());
        }
      }
    }
    fallbacks =
        terminals.stream()
            .map(byTerminal::get)
            .filter(p -> p != null && fellBack(p))
            .distinct()
            .toList();
    locks = terminals.stream().anyMatch(terminal -> terminal.getRule().isLockOnActive());
    allJoinsOnPhreak =
        !families.isEmpty() && byTerminal.values().stream().noneMatch(Placement::onCorgi);
  }

  /** Tells whether a rule is on Phreak although nobody asked for that. */
  private static boolean fellBack(Placement rule) {
    return rule.hasJoin()
        && !rule.onCorgi()
        && !rule.reason().equals(Obstacles.ANNOTATED)
        && !rule.reason().equals(Obstacles.NAMED)
        && !rule.reason().equals(Suitability.KEYED)
        && !rule.reason().equals(Suitability.UNPROVABLE);
  }

  static List<TerminalNode> terminalsOf(InternalKnowledgeBase base) {
    ReteooBuilder builder = base.getReteooBuilder();
    // ReteooBuilder guards its map with its own monitor.
    synchronized (builder) {
      return builder.getTerminalNodes().values().stream()
          .flatMap(Arrays::stream)
          .sorted(
              Comparator.comparing((TerminalNode t) -> packageOf(t))
                  .thenComparingInt(t -> t.getRule().getLoadOrder()))
          .toList();
    }
  }

  /**
   * Adds the paths that hang on the nodes of others. If a constraint throws while Drools adds a
   * rule, ReteooBuilder never lists the rule, and yet it is in the network and fires.
   */
  static List<TerminalNode> withUnlisted(List<TerminalNode> listed) {
    List<TerminalNode> all = new ArrayList<>(listed);
    Set<LeftTupleNode> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    seen.addAll(listed);
    Deque<LeftTupleNode> due = new ArrayDeque<>();
    listed.forEach(terminal -> Nodes.all(terminal).stream().filter(seen::add).forEach(due::add));
    while (!due.isEmpty()) {
      LeftTupleNode node = due.poll();
      if (node instanceof TerminalNode terminal) {
        all.add(terminal);
      } else if (node instanceof LeftTupleSource source) {
        Arrays.stream(source.getSinkPropagator().getSinks()).filter(seen::add).forEach(due::add);
      }
    }
    return all;
  }

  private void unite(TerminalNode one, @Nullable TerminalNode other) {
    if (other != null && family(one) != family(other)) {
      boolean oneIsSmaller = family(one).size() <= family(other).size();
      List<TerminalNode> small = family(oneIsSmaller ? one : other);
      List<TerminalNode> large = family(oneIsSmaller ? other : one);
      large.addAll(small);
      small.forEach(member -> families.put(member, large));
    }
  }

  private static String packageOf(TerminalNode terminal) {
    return Objects.requireNonNullElse(terminal.getRule().getPackageName(), "");
  }

  /** Places a family that nothing keeps on Phreak by whether any of its paths needs CORGI. */
  private void placeCautiously(
      List<TerminalNode> family, Map<TerminalNode, List<LeftTupleNode>> paths) {
    Map<RuleImpl, String> needs = new LinkedHashMap<>();
    boolean comparable =
        family.stream()
            .allMatch(member -> Suitability.isComparable(requireNonNull(paths.get(member))));
    for (TerminalNode member : family) {
      String need =
          Obstacles.asksFor(member.getRule(), "corgi")
              ? "it is annotated @matcher(\"corgi\")"
              : comparable ? Suitability.flawOf(requireNonNull(paths.get(member)), config) : null;
      if (need != null) {
        needs.putIfAbsent(member.getRule(), need);
      }
    }
    String otherwise =
        needs.isEmpty()
            ? (comparable ? Suitability.KEYED : Suitability.UNPROVABLE)
            : "it shares a join with \""
                + needs.keySet().iterator().next().getName()
                + "\", which is on CORGI";
    for (TerminalNode member : family) {
      byTerminal.put(
          member,
          placement(
              member, !needs.isEmpty(), true, needs.getOrDefault(member.getRule(), otherwise)));
    }
  }

  private void place(
      List<TerminalNode> family,
      Map<TerminalNode, String> reasons,
      @Nullable Map<TerminalNode, List<LeftTupleNode>> cautiously) {
    TerminalNode culprit = family.stream().filter(reasons::containsKey).findFirst().orElse(null);
    if (culprit == null && cautiously != null) {
      placeCautiously(family, cautiously);
      return;
    }
    for (TerminalNode member : family) {
      String reason = "all its conditions are supported";
      if (culprit != null) {
        String theirs = requireNonNull(reasons.get(culprit));
        reason =
            reasons.getOrDefault(
                member,
                culprit.getRule() == member.getRule()
                    ? theirs
                    : "it shares a join with \""
                        + culprit.getRule().getName()
                        + "\", which is on Phreak because "
                        + theirs);
      }
      byTerminal.put(member, placement(member, culprit == null, true, reason));
    }
  }

  private static Placement placement(
      TerminalNode terminal, boolean onCorgi, boolean hasJoin, String reason) {
    return new Placement(
        packageOf(terminal),
        terminal.getRule().getName(),
        terminal.getRule().getFullyQualifiedName(),
        onCorgi,
        hasJoin,
        reason);
  }

  public @Nullable Placement of(TerminalNode terminal) {
    return byTerminal.get(terminal);
  }

  public boolean isOnCorgi(BetaNode node) {
    return joins.get(node.getMemoryId());
  }

  /** Reads the alpha network, which must be as it was when the rules were placed. */
  Routes makeRoutes(InternalKnowledgeBase base) {
    Routes made = routes;
    if (made == null) {
      Set<LeftTupleNode> nodes = Collections.newSetFromMap(new IdentityHashMap<>());
      for (TerminalNode terminal : terminals) {
        if (requireNonNull(of(terminal)).onCorgi()) {
          nodes.addAll(Nodes.all(terminal));
        }
      }
      made = new Routes(base, nodes);
      routes = made;
    }
    return made;
  }

  public Queries queries() {
    return queries;
  }

  public List<TerminalNode> terminals() {
    return terminals;
  }

  public List<TerminalNode> family(TerminalNode terminal) {
    return families.getOrDefault(terminal, List.of());
  }

  /** Tells whether any rule has lock-on-active. */
  public boolean locks() {
    return locks;
  }

  /** Tells whether some rule has a join, and none is on CORGI. */
  public boolean hasAllJoinsOnPhreak() {
    return allJoinsOnPhreak;
  }

  /** Lists each rule once. One with several branches counts as the one that has a join. */
  public List<Placement> byRule() {
    Map<List<String>, Placement> rules = new LinkedHashMap<>();
    for (TerminalNode terminal : terminals) {
      Placement placement = requireNonNull(byTerminal.get(terminal));
      rules.merge(
          List.of(placement.packageName(), placement.rule()),
          placement,
          (a, b) -> a.hasJoin() ? a : b);
    }
    return List.copyOf(rules.values());
  }

  /** Lists the rules that are on Phreak although nobody asked for that. */
  List<Placement> fallbacks() {
    return fallbacks;
  }

  public void refuseFallback() {
    if (!fallbacks.isEmpty()) {
      throw new IllegalStateException(
          "Rule \""
              + fallbacks.get(0).rule()
              + "\" cannot run on CORGI: "
              + fallbacks.get(0).reason()
              + ". Change the rule, annotate it @matcher(\"phreak\"), or set"
              + " corgi.fallback=allow.");
    }
  }
}
