package dev.corgi.core.internal.graph;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an index can know of the conditions that Phreak's own index leaves to a scan. For {@code
 * sku.equals($p.sku) || cents > $a.cents + 4} that is two alternatives of one relation each.
 *
 * <p>Take a fact and a prefix for which no key and no guard is {@linkplain KeyValue#ODD odd}. If
 * they meet no alternative, the conditions are certain to reject them, and to throw nothing.
 *
 * @param alternatives each a list of relations that must all hold; none if no index would help
 * @param ownGuards what else the conditions read of the fact
 * @param otherGuards the same of the prefix
 * @param exactly relations that hold just where the conditions do, or null if there are none such
 * @param uses what an index makes of each condition, for explanations
 */
public record JoinKeys(
    List<List<Relation>> alternatives,
    List<Key> ownGuards,
    List<Key> otherGuards,
    @Nullable List<Relation> exactly,
    List<Use> uses) {
  /** What an index makes of one condition. */
  public enum Use {
    EQUALITY,
    RANGE,
    MEMBERSHIP,
    ALTERNATIVES,
    /** It rules out too few pairs, as {@code !=} does. */
    NONE,
    /** It is not known what it computes. */
    UNKNOWN,
    /** It follows an unknown one, which might throw for a pair that it rules out. */
    AFTER_UNKNOWN
  }

  /** Nothing is known of the conditions. */
  public static final JoinKeys NONE =
      new JoinKeys(List.of(), List.of(), List.of(), null, List.of());

  /** Returns the keys of conditions that are just some relations. */
  public static JoinKeys of(List<Relation> relations) {
    List<Relation> useful =
        relations.stream().filter(one -> one.operator() != Operator.NOT_EQUAL).toList();
    return new JoinKeys(
        useful.isEmpty() ? List.of() : List.of(useful),
        relations.stream().filter(one -> !useful.contains(one)).map(Relation::own).toList(),
        relations.stream().filter(one -> !useful.contains(one)).map(Relation::other).toList(),
        relations,
        List.of());
  }

  public boolean prunes() {
    return !alternatives.isEmpty();
  }
}
