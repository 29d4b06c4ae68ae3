package dev.corgi.compare.joins;

import dev.corgi.compare.report.Format;
import dev.corgi.kie.Explanation;
import dev.corgi.kie.Explanation.UnindexedJoin;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A join without an index on Phreak.
 *
 * @param pairs about how many pairs Phreak tries; null without facts
 */
public record SlowJoin(boolean crossProduct, @Nullable Double pairs, String sentence) {
  /** Sizes the joins of one rule, by a census if there are facts. */
  public static List<SlowJoin> of(Explanation rule, @Nullable Census census) {
    return rule.unindexedJoins().stream().map(join -> of(join, rule, census)).distinct().toList();
  }

  private static SlowJoin of(UnindexedJoin join, Explanation rule, @Nullable Census census) {
    List<Class<?>> types = join.types();
    List<String> names = new ArrayList<>();
    long[] sizes = new long[types.size()];
    boolean known = true;
    for (int i = 0; i < sizes.length; i++) {
      String name = types.get(i).getSimpleName();
      if (census != null) {
        // A pattern without facts may be waiting for another rule to change them.
        long passing = census.passing(rule, types.subList(0, i + 1));
        long all = census.of(types.get(i));
        sizes[i] = passing > 0 ? passing : all;
        known &= passing > 0;
        name +=
            " ("
                + Format.count(sizes[i])
                + (sizes[i] < all ? " of " + Format.count(all) : "")
                + ")";
      }
      names.add(name);
    }
    String own = names.get(names.size() - 1);
    String before =
        names.size() == 1
            ? "call"
            : (names.size() > 2 ? "match of " : "")
                + String.join(" and ", names.subList(0, names.size() - 1));
    Double pairs = census == null ? null : pairs(types, sizes, rule.unindexedJoins());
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
                : (known ? ", about " : ", up to ")
                    + Format.some(Math.round(pairs), join.crossProduct() ? "row" : "test"))
            + ".");
  }

  /** A join with a constraint is taken to give as many rows as its larger side has. */
  private static double pairs(List<Class<?>> types, long[] sizes, List<UnindexedJoin> all) {
    double rows = 1;
    for (int i = 0; i < sizes.length; i++) {
      double facts = (double) sizes[i];
      List<Class<?>> prefix = types.subList(0, i + 1);
      boolean multiplies =
          i == 0
              || i == sizes.length - 1
              || all.stream().anyMatch(join -> join.crossProduct() && join.types().equals(prefix));
      rows = multiplies || rows == 0 || facts == 0 ? rows * facts : Math.max(rows, facts);
    }
    return rows;
  }
}
