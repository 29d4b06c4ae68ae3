package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Operator;
import dev.corgi.core.internal.store.Column;
import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.KeyValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Variables whose keys must differ pairwise. Relation by relation, ten of them among nine values
 * look fine; a bipartite matching of variables to values shows at once that they are not.
 */
final class AllDifferent {
  private final List<Member> members;

  private record Member(int position, Column column) {}

  private record Value(long bits, @Nullable Object object) {}

  private AllDifferent(List<Member> members) {
    this.members = members;
  }

  /** Finds cliques of three or more greedily, so that each member is in at least one if it can. */
  static List<AllDifferent> find(Stage[] stages, int base, int last, Domain[] domains) {
    Map<Member, Set<Member>> differs = new LinkedHashMap<>();
    Map<Member, Member> aliases = new LinkedHashMap<>();
    for (int position = base; position <= last; position++) {
      if (stages[position] instanceof JoinStage join) {
        for (Link.Term term : join.relations.link.terms) {
          if (term.operator() == Operator.NOT_EQUAL && term.source() != null) {
            Member own = alias(new Member(position, term.target()), aliases, domains);
            Member other = alias(new Member(term.position(), term.source()), aliases, domains);
            differs.computeIfAbsent(other, key -> new LinkedHashSet<>()).add(own);
            differs.computeIfAbsent(own, key -> new LinkedHashSet<>()).add(other);
          }
        }
      }
    }
    List<AllDifferent> cliques = new ArrayList<>();
    Set<Member> covered = new HashSet<>();
    differs.forEach(
        (start, neighbours) -> {
          if (covered.contains(start)) {
            return;
          }
          List<Member> clique = new ArrayList<>(List.of(start));
          neighbours.stream()
              .sorted(
                  Comparator.comparingInt(member -> -requireNonNull(differs.get(member)).size()))
              .forEach(
                  member -> {
                    if (requireNonNull(differs.get(member)).containsAll(clique)) {
                      clique.add(member);
                    }
                  });
          if (clique.size() >= 3) {
            covered.addAll(clique);
            cliques.add(new AllDifferent(clique));
          }
        });
    return cliques;
  }

  /** Two keys of one variable count as one if they agree on its domain, whatever their source. */
  private static Member alias(Member member, Map<Member, Member> aliases, Domain[] domains) {
    Member known = aliases.get(member);
    if (known == null) {
      known =
          aliases.values().stream()
              .filter(
                  other ->
                      other.position == member.position
                          && Arrays.stream(domains[member.position].items)
                              .allMatch(e -> valueOf(other, e).equals(valueOf(member, e))))
              .findFirst()
              .orElse(member);
      aliases.put(member, known);
    }
    return known;
  }

  private static Value valueOf(Member member, Entry entry) {
    return new Value(member.column.bits(entry.slot()), member.column.object(entry.slot()));
  }

  /** Tells whether every variable can have a value of its own. O(n + k³) for k variables. */
  boolean isPossible(Domain[] domains) {
    Map<Value, Integer> ids = new HashMap<>();
    List<BitSet> choices = new ArrayList<>();
    for (Member member : members) {
      BitSet own = choicesOf(member, domains[member.position], ids);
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
  private @Nullable BitSet choicesOf(Member member, Domain domain, Map<Value, Integer> ids) {
    BitSet own = new BitSet();
    for (int i = domain.from; i < domain.to; i++) {
      Value value = valueOf(member, domain.items[i]);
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

  String describe(Stage[] stages) {
    return members.stream()
        .mapToInt(Member::position)
        .sorted()
        .mapToObj(position -> stages[position].step.label())
        .collect(Collectors.joining(", ", "too few different values for ", ""));
  }
}
