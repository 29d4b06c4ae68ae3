package dev.corgi.core.internal.run;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.JoinKeys;
import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Lookup;
import dev.corgi.core.internal.graph.Pattern;
import dev.corgi.core.internal.graph.Relation;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Watch;
import dev.corgi.core.internal.network.JoinConditions;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Term;
import dev.corgi.core.internal.relation.TruthTable;
import dev.corgi.core.internal.relation.Variable;
import dev.corgi.core.internal.store.CompositeKey;
import dev.corgi.core.internal.store.StagedTuple;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The conditions of a level's node, asked of the versions that the levels have on record, and never
 * of the live facts. Those that the search does not answer all pass.
 */
final class RecordedKeys {
  private final Level level;
  private final Term[] terms;
  private final int hashed;

  /** The columns of the key of a sorted index: that of the fact, and that of the prefix. */
  private final @Nullable Term sorted;

  /** The versions of the last prefix, which mostly meets many facts in a row. */
  private final Entry[] prefixVersions;

  private @Nullable Row known;

  /** Must be called before the tables get facts, since it may add columns to them. */
  RecordedKeys(Level level) {
    this.level = level;
    terms = level.variable().terms().toArray(new Term[0]);
    hashed = level.hashed();
    prefixVersions = new Entry[level.position];
    Lookup lookup = level.node.pattern().lookup();
    int other = lookup.operator().isOrder() ? terms[0].position() : -1;
    sorted =
        other < 0
            ? null
            : new Term(
                level.table().column(sortKey(lookup.own()[0])),
                lookup.operator(),
                other,
                level.path[other].table().column(sortKey(lookup.other()[0])),
                0);
  }

  private static Key sortKey(Lookup.Reader reader) {
    return (row, out) -> {
      Object value = reader.read(row);
      if (value == null) {
        out.set(0, KeyValue.ODD);
      } else {
        out.setHashed(value);
      }
    };
  }

  boolean isSorted() {
    return sorted != null;
  }

  /** Takes note that the levels have other versions on record. */
  void refresh() {
    known = null;
  }

  /** Returns the conditions in the form that a node asks. */
  JoinConditions conditions() {
    Pattern real = level.node.pattern();
    int width = real.lookup().width();
    Lookup.Reader[] own = new Lookup.Reader[width];
    Lookup.Reader[] other = new Lookup.Reader[width];
    List<Condition> conditions = new ArrayList<>();
    for (int i = 0; i < width; i++) {
      Term term = sorted != null ? sorted : terms[i];
      own[i] = fact -> filedKey(Level.versionOf(fact), term.own());
      other[i] = prefix -> filedKey(versionsOf(prefix)[term.position()], term.other());
      conditions.add(condition((prefix, fact) -> true));
    }
    if (terms.length > hashed || level.variable().truthTables().length > 0) {
      conditions.add(condition(this::holds));
    }
    Lookup lookup = new Lookup(real.lookup().operator(), own, other, false, true);
    return new JoinConditions(
        new Pattern(real.source(), conditions, lookup, Watch.NONE, this::keys), this) {
      @Override
      protected boolean endsAllRowsOf(StagedTuple fact, boolean firstHasOtherKey) {
        return Level.versionOf(fact).endsAllRows();
      }
    };
  }

  private Condition condition(Condition.Check check) {
    return new Condition(level.step.label(), new int[0], session -> check);
  }

  private JoinKeys keys() {
    Map<Integer, Key> own = new HashMap<>();
    List<Relation> relations = new ArrayList<>();
    for (Term term : Arrays.asList(terms).subList(hashed, terms.length)) {
      relations.add(
          new Relation(
              own.computeIfAbsent(
                  term.own(), column -> (fact, out) -> copy(Level.versionOf(fact), column, out)),
              term.operator(),
              (prefix, out) -> copy(versionsOf(prefix)[term.position()], term.other(), out),
              false));
    }
    return JoinKeys.of(relations);
  }

  private static void copy(Entry entry, int column, KeyValue out) {
    out.set(entry.bits(column), entry.object(column));
  }

  private @Nullable Object filedKey(Entry entry, int column) {
    Object key = KeyValue.hashed(entry.bits(column), entry.object(column));
    return key == null && sorted != null ? KeyValue.NULL : key;
  }

  /** Returns the key under which the node's hash index has, or would have, a fact. */
  @Nullable Object keyOfFact(Entry fact) {
    Object key = null;
    for (int i = 0; i < hashed; i++) {
      Object part = filedKey(fact, terms[i].own());
      key = i == 0 ? part : new CompositeKey(key, part);
    }
    return key;
  }

  /** The same for a prefix. */
  @Nullable Object keyOfPrefix(Entry[] prefix) {
    Object key = null;
    for (int i = 0; i < hashed; i++) {
      Object part = filedKey(prefix[terms[i].position()], terms[i].other());
      key = i == 0 ? part : new CompositeKey(key, part);
    }
    return key;
  }

  private Entry[] versionsOf(Row prefix) {
    if (prefix != known) {
      for (int position : level.step.reads()) {
        prefixVersions[position] = level.path[position].versionIn(prefix);
      }
      known = prefix;
    }
    return prefixVersions;
  }

  private boolean holds(Row prefix, Row fact) {
    Entry[] earlier = versionsOf(prefix);
    Entry own = Level.versionOf(fact);
    for (int i = hashed; i < terms.length; i++) {
      if (!Variable.mayHold(terms[i], own, earlier[terms[i].position()])) {
        return false;
      }
    }
    for (TruthTable truths : level.variable().truthTables()) {
      if (!truths.holds(own, earlier[truths.position()])) {
        return false;
      }
    }
    return true;
  }
}
