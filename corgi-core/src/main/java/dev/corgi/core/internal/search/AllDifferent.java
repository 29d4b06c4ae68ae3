package dev.corgi.core.internal.search;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Operator;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Variables whose keys must differ pairwise. Relation by relation, ten of them among nine values
 * look fine; a bipartite matching of variables to values shows at once that they are not.
 */
final class AllDifferent {
  private final List<Member> members;

  private record Member(JoinStage join, int column) {
    Value valueOf(Entry entry) {
      return new Value(entry.bits(column), entry.object(column));
    }

    /** Two keys of one variable count as one if they agree on its domain. */
    boolean agreesWith(Member other) {
      for (int i = 0; column != other.column && i < join.domain.size(); i++) {
        if (!valueOf(join.domain.get(i)).equals(other.valueOf(join.domain.get(i)))) {
          return false;
        }
      }
      return true;
    }
  }

  private record Value(long bits, @Nullable Object object) {}

  private AllDifferent(List<Member> members) {
    this.members = members;
  }

  /** Finds cliques of three or more greedily, so that each member is in at least one if it can. */
  static List<AllDifferent> among(List<JoinStage> joins) {
    List<Member> members = new ArrayList<>();
    List<BitSet> differs = new ArrayList<>();
    for (JoinStage join : joins) {
      for (Term term : join.variable.terms()) {
        if (term.operator() == Operator.NOT_EQUAL && term.position() >= joins.get(0).position) {
          JoinStage earlier = requireNonNull(join.frame.stages[term.position()].join());
          int other = indexOf(new Member(earlier, term.other()), members, differs);
          int own = indexOf(new Member(join, term.own()), members, differs);
          differs.get(own).set(other);
          differs.get(other).set(own);
        }
      }
    }
    List<AllDifferent> cliques = new ArrayList<>();
    BitSet covered = new BitSet();
    for (int start = 0; start < members.size(); start = covered.nextClearBit(start + 1)) {
      BitSet clique = new BitSet();
      BitSet open = new BitSet();
      open.set(0, members.size());
      for (int next = start; next >= 0; next = mostRelated(open, differs)) {
        clique.set(next);
        open.and(differs.get(next));
      }
      if (clique.cardinality() >= 3) {
        covered.or(clique);
        cliques.add(new AllDifferent(clique.stream().mapToObj(members::get).toList()));
      }
    }
    return cliques;
  }

  private static int mostRelated(BitSet open, List<BitSet> differs) {
    int best = open.nextSetBit(0);
    for (int other = best; other >= 0; other = open.nextSetBit(other + 1)) {
      best = differs.get(other).cardinality() > differs.get(best).cardinality() ? other : best;
    }
    return best;
  }

  private static int indexOf(Member member, List<Member> members, List<BitSet> differs) {
    for (int i = 0; i < members.size(); i++) {
      if (members.get(i).join == member.join && members.get(i).agreesWith(member)) {
        return i;
      }
    }
    members.add(member);
    differs.add(new BitSet());
    return members.size() - 1;
  }

  /** Tells whether every variable can have a value of its own. O(n + k³) for k variables. */
  boolean isPossible() {
    Map<Value, Integer> ids = new HashMap<>();
    List<BitSet> choices = new ArrayList<>();
    for (Member member : members) {
      BitSet own = choicesOf(member, ids);
      if (own != null) {
        choices.add(own);
      }
    }
    if (ids.size() < choices.size()) {
      return false;
    }
    int[] owners = new int[ids.size()];
    Arrays.fill(owners, -1);
    for (int variable = 0; variable < choices.size(); variable++) {
      if (!assign(variable, choices, owners, new BitSet())) {
        return false;
      }
    }
    return true;
  }

  /** Returns null for a variable that always finds a value: it has k, or one that is odd. */
  private @Nullable BitSet choicesOf(Member member, Map<Value, Integer> ids) {
    BitSet own = new BitSet();
    Domain domain = member.join.domain;
    for (int i = 0; i < domain.size(); i++) {
      Value value = member.valueOf(domain.get(i));
      own.set(ids.computeIfAbsent(value, key -> ids.size()));
      if (value.object == KeyValue.ODD || own.cardinality() >= members.size()) {
        return null;
      }
    }
    return own;
  }

  private static boolean assign(int variable, List<BitSet> choices, int[] owners, BitSet tried) {
    BitSet own = choices.get(variable);
    for (int value = own.nextSetBit(0); value >= 0; value = own.nextSetBit(value + 1)) {
      if (!tried.get(value)) {
        tried.set(value);
        if (owners[value] < 0 || assign(owners[value], choices, owners, tried)) {
          owners[value] = variable;
          return true;
        }
      }
    }
    return false;
  }

  String describe() {
    return members.stream()
        .map(member -> member.join.step)
        .sorted(Comparator.comparingInt(Step::position))
        .map(Step::label)
        .collect(Collectors.joining(", ", "too few different values for ", ""));
  }
}
