package dev.corgi.core.internal.search;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Term;
import dev.corgi.core.internal.tally.Edge;
import dev.corgi.core.internal.tally.Semiring;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The variables of a search from one position on, given the prefix that is bound, without the
 * conditions that would close a cycle or that read three of them. It serves one state of the facts.
 */
final class Forest {
  /** Gives a fact's weight. */
  interface Weights {
    long of(JoinStage join, int index);
  }

  private final Frame frame;
  private final int from;
  private final boolean lenient;
  private final Predicate<Entry> steady;
  private final Entry[] at;
  private final List<Vertex> vertices = new ArrayList<>();
  private final List<Factor> constants = new ArrayList<>();
  private boolean whole = true;
  private int lastRead = -1;

  private static final class Vertex {
    final JoinStage join;
    final List<Factor> own = new ArrayList<>();
    final Map<Vertex, List<Factor>> neighbours = new HashMap<>();
    final Map<Vertex, Edge> edges = new HashMap<>();

    /** The first vertex of its tree. */
    Vertex root = this;

    Vertex(JoinStage join) {
      this.join = join;
    }
  }

  /**
   * Sorts the conditions from a position on.
   *
   * @param lenient whether it is used for upper bounds. A condition that throws then passes, and
   *     the first variable is not compared with the prefix.
   * @param steady tells whether an entry's keys say all about it
   */
  Forest(MatchIterator search, int from, boolean lenient, Predicate<Entry> steady) {
    this.from = from;
    this.lenient = lenient;
    this.steady = steady;
    frame = search.frame;
    at = new Entry[frame.stages.length];
    search.joins.stream()
        .filter(join -> join.position >= from)
        .forEach(join -> vertices.add(new Vertex(join)));
    for (int position = from; position < at.length; position++) {
      Stage stage = frame.stages[position];
      JoinStage join = stage.join();
      if (join != null) {
        Factor.ofJoin(join, from).forEach(this::add);
      } else if (stage.step.computes()) {
        whole = false;
      } else {
        add(Factor.ofTest(stage, from));
      }
    }
  }

  private void add(Factor factor) {
    int[] free = Factor.free(factor.scope(), from);
    List<Vertex> read =
        vertices.stream().filter(one -> Arrays.binarySearch(free, one.join.position) >= 0).toList();
    if (lenient
        && (free.length == 0 || (free.length == 1 && free[0] == from))
        && factor.scope().length > free.length) {
      return;
    } else if (read.size() < free.length || read.size() > 2) {
      whole = false;
      return;
    } else if (read.isEmpty()) {
      constants.add(factor);
    } else if (read.size() == 1) {
      read.get(0).own.add(factor);
    } else if (!connect(read.get(0), read.get(1), factor)) {
      whole = false;
      return;
    }
    int bound = factor.scope().length - free.length;
    lastRead = Math.max(lastRead, bound == 0 ? -1 : factor.scope()[bound - 1]);
  }

  private boolean connect(Vertex earlier, Vertex later, Factor factor) {
    List<Factor> between = earlier.neighbours.get(later);
    if (between == null) {
      if (earlier.root == later.root) {
        return false;
      }
      boolean keepsRoot = earlier.root.join.position < later.root.join.position;
      Vertex kept = keepsRoot ? earlier.root : later.root;
      Vertex lost = keepsRoot ? later.root : earlier.root;
      vertices.forEach(vertex -> vertex.root = vertex.root == lost ? kept : vertex.root);
      between = new ArrayList<>();
      earlier.neighbours.put(later, between);
      later.neighbours.put(earlier, between);
    }
    between.add(factor);
    return true;
  }

  /** Tells whether no condition has been left out. */
  boolean isWhole() {
    return whole;
  }

  /** Returns the last position of the prefix on which its totals depend, or -1. */
  int lastRead() {
    return lastRead;
  }

  /** Returns the total of the matches of each entry of the first variable. */
  long[] totals(Semiring ring, Weights weights) {
    System.arraycopy(frame.then, 0, at, 0, from);
    long[] totals = sumUp(vertices.get(0), null, ring, weights);
    long rest = pass(constants) ? ring.one() : ring.zero();
    for (Vertex vertex : vertices.subList(1, vertices.size())) {
      if (vertex.root == vertex) {
        rest = ring.times(rest, sum(ring, sumUp(vertex, null, ring, weights)));
      }
    }
    for (int i = 0; i < totals.length; i++) {
      totals[i] = ring.times(totals[i], rest);
    }
    return totals;
  }

  static long sum(Semiring ring, long[] values) {
    long sum = ring.zero();
    for (long value : values) {
      sum = ring.plus(sum, value);
    }
    return sum;
  }

  private long[] sumUp(Vertex vertex, @Nullable Vertex parent, Semiring ring, Weights weights) {
    JoinStage join = vertex.join;
    long[] values = new long[join.domain.size()];
    frame.graph.environment().pauseIfAsked();
    frame.graph.environment().spend(values.length);
    for (int i = 0; i < values.length; i++) {
      at[join.position] = join.domain.get(i);
      values[i] =
          join.isCurrent(join.domain.get(i)) && pass(vertex.own)
              ? weights.of(join, i)
              : ring.zero();
    }
    for (Vertex child : vertices) {
      if (child != parent && vertex.neighbours.containsKey(child)) {
        vertex
            .edges
            .computeIfAbsent(child, key -> edge(vertex, child))
            .gather(ring, values, sumUp(child, vertex, ring, weights));
      }
    }
    return values;
  }

  private Edge edge(Vertex given, Vertex scanned) {
    List<Factor> between = requireNonNull(given.neighbours.get(scanned));
    int own = given.join.position;
    int other = scanned.join.position;
    List<Term> terms =
        between.stream()
            .map(Factor::term)
            .filter(Objects::nonNull)
            .map(term -> other > own ? term : term.mirrored(own))
            .toList();
    return new Edge(
        given.join.domain,
        scanned.join.domain,
        new Edge.Conditions(
            terms,
            !between.stream().allMatch(Factor::byKeys),
            steady,
            (one, partner) -> {
              at[own] = one;
              at[other] = partner;
              return pass(between);
            }),
        frame.graph.environment());
  }

  private boolean pass(List<Factor> factors) {
    try {
      for (int i = 0; i < factors.size(); i++) {
        if (!factors.get(i).test().test(at)) {
          return false;
        }
      }
    } catch (RuntimeException e) {
      if (!lenient || e instanceof Environment.Interruption) {
        throw e;
      }
    }
    return true;
  }
}
