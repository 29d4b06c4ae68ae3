package dev.corgi.core.internal.run;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.network.PatternNode;
import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Sheet;
import dev.corgi.core.internal.relation.Term;
import dev.corgi.core.internal.store.Bucket;
import dev.corgi.core.internal.store.CompositeKey;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Copies into the tables of a run the facts that its nodes hold when it begins. */
final class Adoption {
  private Adoption() {}

  /**
   * Copies just what a first batch needs, and that lazily. Patterns with the same facts share one
   * sheet of keys, and a {@code not} that its hash index decides is asked through that.
   *
   * @return false if a node has a key that may change
   */
  static boolean ofFirstBatch(List<Level> levels, Function<Level, RecordedKeys> keys) {
    @Nullable Sheet[] sheets = new Sheet[levels.size()];
    for (int i = 1; i < sheets.length; i++) {
      Level level = levels.get(i);
      PatternNode node = level.node;
      if (node.isLookup()) {
        RecordedKeys recorded = keys.apply(level);
        level.variable().setStandIn(prefix -> node.hasFactUnder(recorded.keyOfPrefix(prefix)));
      } else if (isUnindexed(level)) {
        Sheet sheet = null;
        for (int earlier = 1; earlier < i && sheet == null; earlier++) {
          sheet =
              sheets[earlier] != null && node.hasFactsOf(levels.get(earlier).node)
                  ? sheets[earlier]
                  : null;
        }
        sheet = sheet != null ? sheet : new Sheet(node.firstFact(null), node.factCount());
        sheets[i] = sheet;
        level.table().adoptAll(sheet);
      } else if (!copy(level)) {
        return false;
      }
    }
    return true;
  }

  private static boolean isUnindexed(Level level) {
    return level.node.pattern().lookup().width() == 0;
  }

  /** Makes up for what {@link #ofFirstBatch} has put off. */
  static void complete(Level level) {
    if (level.variable().standIn() != null) {
      level.variable().setStandIn(null);
      copy(level);
    } else if (!level.isFirst() && isUnindexed(level)) {
      Domain all = level.table().all();
      int[] next = {0};
      level.node.forEachFact(tuple -> all.get(next[0]++).setFact(tuple));
    }
    level.setViews();
  }

  /** Copies all that a level's node holds. Returns false if it has a key that may change. */
  static boolean ofStored(Level level) {
    if (level.isFirst()) {
      level.node.forEachHeld(prefix -> level.table().adopt(prefix, null));
    } else if (!copy(level)) {
      return false;
    }
    level.setViews();
    return true;
  }

  /** A hashed key is taken from the index, since Phreak goes by that and not by the live value. */
  private static boolean copy(Level level) {
    int width = level.hashed();
    List<Term> terms = level.variable().terms();
    KeyValue[] filed = new KeyValue[level.table().columns()];
    for (int part = 0; part < width; part++) {
      filed[terms.get(part).own()] = new KeyValue();
    }
    boolean[] fixed = {true};
    level.node.forEachFact(
        fact -> {
          Bucket bucket = (Bucket) requireNonNull(fact.chain());
          fixed[0] &= !bucket.isLoose();
          for (int part = 0; fact == bucket.first() && part < width; part++) {
            Object key = bucket.key();
            filed[terms.get(part).own()].setFiled(
                key instanceof CompositeKey parts ? parts.part(part, width) : key);
          }
          level.table().adopt(fact, filed);
        });
    return fixed[0];
  }
}
