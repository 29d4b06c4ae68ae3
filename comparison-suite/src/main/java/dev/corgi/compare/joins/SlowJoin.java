package dev.corgi.compare.joins;

import dev.corgi.compare.report.Format;
import dev.corgi.kie.Explanation.UnindexedJoin;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A join without an index on Phreak.
 *
 * @param pairs about how many pairs Phreak tries if every fact passes its own constraints; null
 *     without facts
 */
public record SlowJoin(boolean crossProduct, @Nullable Double pairs, String sentence) {
  /** Sizes the joins of one rule, by a census if there are facts. */
  public static List<SlowJoin> of(List<UnindexedJoin> joins, @Nullable Census census) {
    return joins.stream().map(join -> of(join, joins, census)).toList();
  }

  private static SlowJoin of(UnindexedJoin join, List<UnindexedJoin> all, @Nullable Census census) {
    List<String> names =
        join.types().stream()
            .map(
                type ->
                    type.getSimpleName()
                        + (census == null ? "" : " (" + Format.count(census.of(type)) + ")"))
            .toList();
    String own = names.get(names.size() - 1);
    String before =
        names.size() == 1
            ? "call"
            : (names.size() > 2 ? "match of " : "")
                + String.join(" and ", names.subList(0, names.size() - 1));
    Double pairs = census == null ? null : pairs(join.types(), all, census);
    String sentence =
        join.crossProduct()
            ? "A cross product: Phreak keeps every " + own + " with every " + before
            : "A scan: Phreak tests every " + own + " for every " + before;
    return new SlowJoin(
        join.crossProduct(),
        pairs,
        sentence
            + (pairs == null || pairs == 0
                ? ""
                : ", about "
                    + Format.count(Math.round(pairs))
                    + (join.crossProduct() ? " rows" : " tests"))
            + ".");
  }

  /** A join with a constraint is taken to give as many rows as its larger side has. */
  private static double pairs(List<Class<?>> types, List<UnindexedJoin> all, Census census) {
    double rows = 1;
    for (int i = 0; i < types.size(); i++) {
      double facts = (double) census.of(types.get(i));
      boolean multiplies =
          i == 0
              || i == types.size() - 1
              || all.contains(new UnindexedJoin(types.subList(0, i + 1), true));
      rows = multiplies || rows == 0 || facts == 0 ? rows * facts : Math.max(rows, facts);
    }
    return rows;
  }
}
