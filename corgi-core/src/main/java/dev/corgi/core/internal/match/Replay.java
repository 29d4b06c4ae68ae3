package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.network.Ceiling;
import dev.corgi.core.internal.network.PatternNode;
import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Scan;
import dev.corgi.core.internal.relation.Term;
import dev.corgi.core.internal.relation.Variable;
import dev.corgi.core.internal.relation.World;
import dev.corgi.core.internal.store.CompositeKey;
import dev.corgi.core.internal.store.Link;
import dev.corgi.core.internal.store.Partial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The rows that a {@link Speculation} stands for, worked out from its copy of the keys. */
final class Replay {
  private final World world;
  private final PatternNode[] nodes;
  private final List<Level> levels = new ArrayList<>();

  /**
   * What one node would have found.
   *
   * @param prefixes in the order in which it takes them
   * @param partners those of each prefix in turn; for a join with a null after the last, and for a
   *     test just the first or a null
   */
  private record Level(List<Entry[]> prefixes, List<@Nullable Entry> partners) {}

  private Replay(World world, PatternNode[] nodes) {
    this.world = world;
    this.nodes = nodes;
  }

  /** Returns null if a node may not store the rows that it would have. */
  static @Nullable Replay of(World world, PatternNode[] nodes, Ceiling[] ceilings) {
    Replay replay = new Replay(world, nodes);
    Domain first = world.variables().get(0).table().all();
    List<Entry[]> rows = new ArrayList<>();
    for (int i = 0; i < first.size(); i++) {
      rows.add(new Entry[] {first.get(i)});
    }
    for (int i = 0; i < nodes.length; i++) {
      if (i > 0 && nodes[i].prefixes().isReversed()) {
        Collections.reverse(rows);
      }
      Level level = replay.find(i, rows, ceilings[i]);
      if (level == null) {
        return null;
      }
      replay.levels.add(level);
      rows = i + 1 < nodes.length ? rowsOf(nodes[i], level) : rows;
    }
    return replay;
  }

  private @Nullable Level find(int index, List<Entry[]> prefixes, Ceiling ceiling) {
    Variable variable = world.variables().get(index + 1);
    Scan scan = new Scan(world.environment(), variable.terms());
    boolean joins = nodes[index].joins();
    long most = ceiling.sure();
    long rows = 0;
    int taken = 0;
    List<@Nullable Entry> partners = new ArrayList<>();
    for (Entry[] prefix : prefixes) {
      taken++;
      scan.aim.at(prefix);
      scan.open(variable.table().all(), world.now(), world.now(), Scan.Order.FORWARD);
      Entry partner = scan.next();
      for (; joins && partner != null; partner = scan.next()) {
        if (rows == ceiling.sure()) {
          most = ceiling.after(taken, prefixes.size());
        }
        if (++rows > most) {
          return null;
        }
        partners.add(partner);
      }
      partners.add(partner);
    }
    return new Level(prefixes, partners);
  }

  private static List<Entry[]> rowsOf(PatternNode node, Level level) {
    int position = node.step().position();
    boolean joins = node.joins();
    List<Entry[]> rows = new ArrayList<>();
    Iterator<@Nullable Entry> partners = level.partners.iterator();
    for (Entry[] prefix : level.prefixes) {
      Entry partner = partners.next();
      if (!joins && node.passes(partner != null)) {
        rows.add(prefix);
      }
      for (; joins && partner != null; partner = partners.next()) {
        Entry[] row = Arrays.copyOf(prefix, position + 1);
        row[position] = partner;
        rows.add(row);
      }
    }
    return rows;
  }

  /** Has each node store its rows. The matches then wait in the last one's taker. */
  void store() {
    for (int i = 0; i < nodes.length; i++) {
      Variable variable = world.variables().get(i + 1);
      Iterator<@Nullable Entry> partners = levels.get(i).partners.iterator();
      Supplier<@Nullable Link> facts =
          () -> {
            Entry partner = partners.next();
            return partner == null ? null : (Link) partner.fact();
          };
      for (Entry[] entries : levels.get(i).prefixes) {
        Partial prefix =
            (Partial)
                requireNonNull(i == 0 ? entries[0].fact() : nodes[i].prefixes().inserts.poll());
        nodes[i].restore(prefix, hashedKey(variable, entries), facts);
      }
    }
  }

  /** Returns the key under which the node of a variable files a prefix. */
  static @Nullable Object hashedKey(Variable variable, Entry[] prefix) {
    int width = requireNonNull(variable.step().kind().pattern()).lookup().width();
    Object key = null;
    for (int part = 0; part < width; part++) {
      Term term = variable.terms().get(part);
      Entry other = prefix[term.position()];
      Object value = KeyValue.hashed(other.bits(term.other()), other.object(term.other()));
      key = part == 0 ? value : new CompositeKey(key, value);
    }
    return key;
  }
}
