package dev.corgi.kie.internal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.LeftInputAdapterNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.ReteooBuilder;
import org.drools.core.reteoo.TerminalNode;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.jspecify.annotations.Nullable;

/**
 * Which paths of one state of a KieBase run on CORGI. Paths that share a beta node, or belong to
 * one rule, form a family, which goes one way together. Immutable.
 */
final class Placements {
  private final Map<TerminalNode, Placement> byTerminal = new IdentityHashMap<>();
  private final Map<TerminalNode, List<TerminalNode>> families = new IdentityHashMap<>();

  /** The memory ids of the beta nodes on CORGI. */
  private final BitSet joins = new BitSet();

  private final List<TerminalNode> terminals;
  private final @Nullable Placement firstFallback;
  private final boolean locks;

  /**
   * Places the current rules.
   *
   * @param held a further reason, or null, to keep a path on Phreak
   */
  Placements(InternalKnowledgeBase base, Function<TerminalNode, @Nullable String> held) {
    terminals = terminalsOf(base);
    Map<TerminalNode, List<LeftTupleNode>> paths = new IdentityHashMap<>();
    terminals.forEach(terminal -> paths.put(terminal, Nodes.all(terminal)));
    Obstacles obstacles = new Obstacles(base, paths.values());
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
      for (LeftTupleNode node : nodes) {
        if (!(node instanceof LeftInputAdapterNode)) {
          unite(terminal, firstUsers.putIfAbsent(node, terminal));
        }
      }
    }
    for (TerminalNode terminal : terminals) {
      if (!byTerminal.containsKey(terminal)) {
        place(family(terminal), reasons);
      }
      for (LeftTupleNode node : requireNonNull(paths.get(terminal))) {
        if (node instanceof BetaNode beta && requireNonNull(of(terminal)).onCorgi()) {
          joins.set(beta.getMemoryId());
        }
      }
    }
    firstFallback =
        terminals.stream()
            .map(byTerminal::get)
            .filter(p -> p != null && p.fellBack())
            .findFirst()
            .orElse(null);
    locks = terminals.stream().anyMatch(terminal -> terminal.getRule().isLockOnActive());
  }

  private static List<TerminalNode> terminalsOf(InternalKnowledgeBase base) {
    ReteooBuilder builder = base.getReteooBuilder();
    // ReteooBuilder guards its map with its own monitor.
    synchronized (builder) {
      return builder.getTerminalNodes().values().stream()
          .flatMap(Arrays::stream)
          .sorted(
              Comparator.comparing((TerminalNode t) -> t.getRule().getPackageName())
                  .thenComparingInt(t -> t.getRule().getLoadOrder()))
          .toList();
    }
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

  private void place(List<TerminalNode> family, Map<TerminalNode, String> reasons) {
    TerminalNode culprit = family.stream().filter(reasons::containsKey).findFirst().orElse(null);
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
        terminal.getRule().getPackageName(),
        terminal.getRule().getName(),
        onCorgi,
        hasJoin,
        reason);
  }

  @Nullable Placement of(TerminalNode terminal) {
    return byTerminal.get(terminal);
  }

  boolean isOnCorgi(BetaNode node) {
    return joins.get(node.getMemoryId());
  }

  List<TerminalNode> terminals() {
    return terminals;
  }

  List<TerminalNode> family(TerminalNode terminal) {
    return families.getOrDefault(terminal, List.of());
  }

  /** Tells whether any rule has lock-on-active. */
  boolean locks() {
    return locks;
  }

  /** Lists each rule once. One with several branches counts as the one that has a join. */
  List<Placement> byRule() {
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

  void refuseFallback() {
    if (firstFallback != null) {
      throw new IllegalStateException(
          "Rule \""
              + firstFallback.rule()
              + "\" cannot run on CORGI: "
              + firstFallback.reason()
              + ". Change the rule, annotate it @matcher(\"phreak\"), or set"
              + " corgi.fallback=allow.");
    }
  }
}
