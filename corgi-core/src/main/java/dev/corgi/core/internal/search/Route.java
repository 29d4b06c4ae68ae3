package dev.corgi.core.internal.search;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Operator;
import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Scan;
import dev.corgi.core.internal.relation.Term;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The way to the candidates of a variable that no equality ties to the prefix, through later
 * variables that one does. Without it, {@code A() B() C(x == a, y == b)} tries every pair.
 */
final class Route {
  private final Frame frame;
  private final JoinStage target;

  /** The first scan compares with the prefix, and each later one with the entries before it. */
  private final List<Hop> hops;

  private record Hop(JoinStage stage, Scan scan, List<Entry> reached) {
    Hop(JoinStage stage, Scan scan) {
      this(stage, scan, new ArrayList<>(0));
    }
  }

  private Route(Frame frame, JoinStage target, List<Hop> hops) {
    this.frame = frame;
    this.target = target;
    this.hops = hops;
  }

  /** Finds the shortest route to a variable, or returns null if it has none or needs none. */
  static @Nullable Route to(JoinStage target, List<JoinStage> joins) {
    if (!equalities(target, at -> true).isEmpty()) {
      return null;
    }
    Environment environment = target.frame.graph.environment();
    Deque<List<Hop>> routes = new ArrayDeque<>();
    Set<JoinStage> reached = new HashSet<>();
    for (JoinStage later : joins) {
      List<Term> terms =
          later.position > target.position
              ? equalities(later, at -> at != Term.PROBED && at < target.position)
              : List.of();
      if (!terms.isEmpty() && reached.add(later)) {
        routes.add(List.of(new Hop(later, new Scan(environment, terms))));
      }
    }
    for (List<Hop> route = routes.poll(); route != null; route = routes.poll()) {
      JoinStage last = route.get(route.size() - 1).stage;
      for (JoinStage next : joins) {
        List<Term> terms =
            next.position < target.position || reached.contains(next)
                ? List.of()
                : between(next, last);
        if (!terms.isEmpty()) {
          List<Hop> longer = new ArrayList<>(route);
          longer.add(new Hop(next, new Scan(environment, terms)));
          if (next == target) {
            return new Route(target.frame, target, longer);
          }
          reached.add(next);
          routes.add(longer);
        }
      }
    }
    return null;
  }

  private static List<Term> between(JoinStage own, JoinStage other) {
    return own.position > other.position
        ? equalities(own, at -> at == other.position)
        : equalities(other, at -> at == own.position).stream()
            .map(term -> term.mirrored(other.position))
            .toList();
  }

  private static List<Term> equalities(JoinStage stage, IntPredicate positions) {
    List<Term> terms = new ArrayList<>(0);
    for (Term term : stage.variable.terms()) {
      if (term.operator() == Operator.EQUAL && positions.test(term.position())) {
        terms.add(term);
      }
    }
    return terms;
  }

  /** Returns the candidates for the bound prefix, or null if trying all is no more work. */
  @Nullable Domain follow() {
    int most = target.domain.size();
    if (most <= frame.graph.environment().tuning().fewCandidates()) {
      return null;
    }
    List<Entry> reached = hops.get(0).reached;
    reached.clear();
    hops.get(0).scan.aim.at(frame.then);
    boolean few = gather(hops.get(0), reached, most);
    for (int hop = 1; few && hop < hops.size(); hop++) {
      List<Entry> further = hops.get(hop).reached;
      further.clear();
      for (int i = 0; few && i < reached.size(); i++) {
        hops.get(hop).scan.aim.at(reached.get(i));
        few = gather(hops.get(hop), further, most);
      }
      reached = further;
    }
    return few ? Domain.of(reached) : null;
  }

  private boolean gather(Hop hop, List<Entry> out, int most) {
    hop.scan.open(hop.stage.domain, frame.time, frame.time, Scan.Order.ANY);
    for (Entry entry = hop.scan.next();
        entry != null && out.size() <= most;
        entry = hop.scan.next()) {
      out.add(entry);
    }
    return out.size() <= most;
  }
}
