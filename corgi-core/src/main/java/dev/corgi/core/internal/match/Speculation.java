package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.demand.Backlog;
import dev.corgi.core.internal.demand.Held;
import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Lookup;
import dev.corgi.core.internal.graph.Veto;
import dev.corgi.core.internal.network.Feed;
import dev.corgi.core.internal.network.Node;
import dev.corgi.core.internal.network.PatternNode;
import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Scan;
import dev.corgi.core.internal.relation.Table;
import dev.corgi.core.internal.relation.Term;
import dev.corgi.core.internal.relation.Variable;
import dev.corgi.core.internal.relation.World;
import dev.corgi.core.internal.search.Search;
import dev.corgi.core.internal.store.Bucket;
import dev.corgi.core.internal.store.CompositeKey;
import dev.corgi.core.internal.store.Inbox;
import dev.corgi.core.internal.store.Lane;
import dev.corgi.core.internal.store.Link;
import dev.corgi.core.internal.store.Partial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A first batch that is searched lazily in place of being stored. Its keys are copied at the
 * evaluation, and the nodes stand still, so that the rows can be made later just as they would have
 * been. That is never needed if nothing changes, or if all first facts go.
 */
final class Speculation {
  /** What setting up a search costs, in facts copied. */
  private static final int SETTING_UP = 32;

  final Backlog backlog;
  private final World world;
  private final PatternNode[] nodes;
  private final Inbox roots;
  private final Matches matches;
  private long warnAt;
  private boolean skipped;

  private Speculation(World world, PatternNode[] nodes, Matches matches) {
    this.world = world;
    this.nodes = nodes;
    this.matches = matches;
    roots = nodes[0].prefixes();
    backlog = new Backlog(world, matches);
    warnAt = nodes[nodes.length - 1].rowLimit() + 1;
  }

  /** Tells whether storing the rows of the new first facts looks dearer than copying. */
  static boolean isPromising(Node[] nodes, double gamble) {
    double rows = nodes[0].prefixes().inserts.size();
    if (rows == 0) {
      return false;
    }
    double facts = rows + SETTING_UP;
    double work = 0;
    for (Node node : nodes) {
      PatternNode pattern = (PatternNode) node;
      facts += pattern.isLookup() ? 0 : pattern.factCount();
      double candidates = pattern.candidates();
      work += rows * (pattern.joins() ? candidates : 1);
      rows *= pattern.joins() ? candidates * pattern.selectivity() : 1;
    }
    return work >= gamble * facts;
  }

  /** Tells whether no other graph reads its feeds and nodes. */
  static boolean isAlone(Feed[] feeds, Node[] nodes) {
    for (int i = 0; i < nodes.length; i++) {
      if (nodes[i].outlet().takers() > 1 || feeds[i + 1].outlet().takers() > 1) {
        return false;
      }
    }
    return feeds[0].outlet().takers() == 1;
  }

  /** Copies the keys. Returns null if they do not say all, or if the agenda may ignore a match. */
  static @Nullable Speculation begin(
      Graph graph, Environment environment, PatternNode[] nodes, Matches matches) {
    World world = new World(graph, environment);
    List<Variable> variables = world.variables();
    Lane roots = nodes[0].prefixes().inserts;
    for (Link root = roots.first(); root != null; root = root.nextStaged()) {
      variables.get(0).table().adopt(root, false, null);
    }
    List<Table> unhashed = new ArrayList<>();
    for (int i = 0; i < nodes.length; i++) {
      PatternNode node = nodes[i];
      Variable variable = variables.get(i + 1);
      if (node.isLookup()) {
        variable.setStandIn(entries -> node.hasFactUnder(hashedKey(variable, entries)));
      } else if (requireNonNull(variable.step().kind().pattern()).lookup().width() == 0) {
        copyUnhashed(node, variable.table(), unhashed);
      } else if (!copy(node, variable)) {
        return null;
      }
    }
    world.commit();
    Veto veto = matches.agenda.veto();
    if (!variables.stream()
        .allMatch(
            variable -> variable.table().isDecisive() && isUnopposed(variable.table(), veto))) {
      return null;
    }
    Speculation speculation = new Speculation(world, nodes, matches);
    speculation.start();
    return speculation;
  }

  /** Patterns that compare the same properties of the same facts read them once. */
  private static void copyUnhashed(PatternNode node, Table table, List<Table> earlier) {
    Table like = earlier.stream().filter(table::isLike).findFirst().orElse(table);
    node.forEachFact(fact -> table.adoptAs(fact, like));
    earlier.add(table);
  }

  private static boolean copy(PatternNode node, Variable variable) {
    Lookup lookup = requireNonNull(variable.step().kind().pattern()).lookup();

    int columns = variable.table().columns();
    boolean[] fixed = {true};
    KeyValue[] hashed = lookup.width() == 0 ? null : new KeyValue[columns];
    for (int part = 0; hashed != null && part < lookup.width(); part++) {
      hashed[variable.terms().get(part).own()] = new KeyValue();
    }
    node.forEachFact(
        fact -> {
          Bucket bucket = (Bucket) requireNonNull(fact.chain());
          fixed[0] &= !bucket.isLoose();
          for (int part = 0;
              hashed != null && fact == bucket.first() && part < lookup.width();
              part++) {
            Object key = bucket.key();
            hashed[variable.terms().get(part).own()].setHashed(
                key instanceof CompositeKey parts ? parts.part(part) : key);
          }
          variable.table().adopt(fact, false, hashed);
        });
    return fixed[0];
  }

  private static boolean isUnopposed(Table table, @Nullable Veto veto) {
    for (int i = 0; veto != null && i < table.all().size(); i++) {
      if (veto.rejects(table.all().get(i).fact(), true)) {
        return false;
      }
    }
    return true;
  }

  private void start() {
    while (roots.inserts.size() > 0) {
      roots.inserts.poll();
    }
    roots.setHolder(OnDemand.holderOf(world.variables().get(0).table()));
    for (PatternNode node : nodes) {
      node.freeze();
    }
    backlog.begin();
    backlog.addEveryMatch(null);
  }

  @Nullable Link next() {
    Held match = backlog.next();
    if (backlog.delivered() >= warnAt) {
      warnAt = Long.MAX_VALUE;
      matches.agenda.passedLimit();
    }
    return match;
  }

  void skip() {
    skipped = true;
    backlog.skip(true);
  }

  boolean isDisturbed() {
    for (PatternNode node : nodes) {
      if (!node.facts().isEmpty()) {
        return true;
      }
    }
    return !roots.isEmpty();
  }

  /** Ends it without a trace if all its first facts are gone, and the agenda cannot tell. */
  boolean dissolve() {
    if (roots.deletes.size() < world.variables().get(0).table().size()
        || matches.agenda.isEager()) {
      return false;
    }
    List<Link> held = matches.list();
    if (held.size() > 1) {
      return false;
    }
    thaw();
    held.forEach(matches::withdraw);
    return true;
  }

  private void thaw() {
    roots.setHolder(nodes[0]);
    for (PatternNode node : nodes) {
      node.thaw();
    }
  }

  /** Copies the keys for which a node's own index has stood in. */
  void complete() {
    world.reopen();
    for (int i = 0; i < nodes.length; i++) {
      Variable variable = world.variables().get(i + 1);
      if (variable.standIn() != null) {
        copy(nodes[i], variable);
        variable.setStandIn(null);
      }
    }
    world.commit();
  }

  /** Tells whether each node may store the rows that it would have. */
  boolean fits() {
    return world
        .environment()
        .withoutPause(() -> Arrays.stream(nodes).allMatch(node -> !node.joins() || fits(node)));
  }

  private boolean fits(PatternNode node) {
    Search search = Search.of(world, new Graph(node.step(), 0));
    search.start(world.now(), Search.EVERY_MATCH);
    long room = node.rowLimit();
    while (room >= 0 && search.advance()) {
      room--;
    }
    return room >= 0;
  }

  /** Makes the rows of each node from the copied keys, and gives the matches their state. */
  void replay(Inbox end) {
    Domain first = world.variables().get(0).table().all();
    List<Entry[]> rows = new ArrayList<>();
    for (int i = 0; i < first.size(); i++) {
      rows.add(new Entry[] {first.get(i)});
    }
    for (int i = 0; i < nodes.length; i++) {
      if (i > 0 && nodes[i].prefixes().isReversed()) {
        Collections.reverse(rows);
      }
      rows = replay(nodes[i], world.variables().get(i + 1), rows);
    }
    Map<Long, Link> held = new HashMap<>();
    matches.list().forEach(match -> held.put(((Held) match).ordinal(), match));
    long ordinal = 0;
    for (Link match = end.inserts.poll(); match != null; match = end.inserts.poll()) {
      Link old = held.isEmpty() ? null : held.remove(ordinal);
      if (old != null) {
        matches.replace(old, match);
      } else if (ordinal < backlog.delivered() || skipped) {
        matches.keep(match);
      } else {
        matches.enqueue(match);
      }
      ordinal++;
    }
    thaw();
  }

  /** Takes the entries of a node's new prefixes, in their order, and returns those of its rows. */
  private List<Entry[]> replay(PatternNode node, Variable variable, List<Entry[]> prefixes) {
    Scan scan = new Scan(world.environment(), variable.terms());
    int position = variable.step().position();
    List<Entry[]> rows = new ArrayList<>();
    for (Entry[] entries : prefixes) {
      Partial prefix =
          (Partial)
              requireNonNull(position == 1 ? entries[0].fact() : node.prefixes().inserts.poll());
      scan.aim.at(entries);
      scan.open(variable.table().all(), world.now(), world.now(), Scan.Order.FORWARD);
      node.restore(
          prefix,
          hashedKey(variable, entries),
          () -> {
            Entry partner = scan.next();
            if (partner != null && node.joins()) {
              rows.add(Arrays.copyOf(entries, position + 1));
              rows.get(rows.size() - 1)[position] = partner;
            }
            return partner == null ? null : (Link) partner.fact();
          });
      if (!node.joins() && prefix.firstChild() != null) {
        rows.add(entries);
      }
    }
    return rows;
  }

  private static @Nullable Object hashedKey(Variable variable, Entry[] entries) {
    @Nullable Object[] parts =
        new Object[requireNonNull(variable.step().kind().pattern()).lookup().width()];
    for (int part = 0; part < parts.length; part++) {
      Term term = variable.terms().get(part);
      Entry other = entries[term.position()];
      parts[part] = KeyValue.hashed(other.bits(term.other()), other.object(term.other()));
    }
    return parts.length > 1 ? new CompositeKey(parts) : parts.length == 1 ? parts[0] : null;
  }

  /** Goes on with the search that is open, and takes the nodes' inboxes for later changes. */
  OnDemand goOnDemand(Feed[] feeds) {
    List<Inbox> inboxes = new ArrayList<>(List.of(roots));
    for (PatternNode node : nodes) {
      node.abandon();
      inboxes.add(node.facts());
    }
    return OnDemand.goOn(world, backlog, matches, inboxes, feeds);
  }
}
