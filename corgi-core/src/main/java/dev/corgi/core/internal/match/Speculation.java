package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.demand.Backlog;
import dev.corgi.core.internal.demand.Held;
import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Lookup;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Veto;
import dev.corgi.core.internal.network.Ceiling;
import dev.corgi.core.internal.network.Feed;
import dev.corgi.core.internal.network.Node;
import dev.corgi.core.internal.network.PatternNode;
import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Sheet;
import dev.corgi.core.internal.relation.Table;
import dev.corgi.core.internal.relation.Variable;
import dev.corgi.core.internal.relation.World;
import dev.corgi.core.internal.store.Bucket;
import dev.corgi.core.internal.store.CompositeKey;
import dev.corgi.core.internal.store.Inbox;
import dev.corgi.core.internal.store.Lane;
import dev.corgi.core.internal.store.Link;
import java.util.ArrayList;
import java.util.Arrays;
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
  private final int stake;

  /** The limits of the nodes at the time of the batch. */
  private final Ceiling[] ceilings;

  private long warnAt;
  private boolean skipped;

  private Speculation(World world, PatternNode[] nodes, Matches matches) {
    this.world = world;
    this.nodes = nodes;
    this.matches = matches;
    roots = nodes[0].prefixes();
    backlog = new Backlog(world, matches);
    stake = world.graph().odds().bet();
    ceilings = new Ceiling[nodes.length];
    Arrays.setAll(ceilings, i -> nodes[i].ceiling());
    warnAt = ceilings[Math.max(0, Demand.lastJoin(world.graph(), nodes))].most() + 1;
  }

  /** Tells whether the nodes could store every combination of their facts. */
  static boolean surelyFits(Node[] nodes) {
    double rows = nodes[0].roots();
    for (Node node : nodes) {
      PatternNode pattern = (PatternNode) node;
      rows *= pattern.joins() ? pattern.factCount() : 1;
      if (rows > node.sureRows()) {
        return false;
      }
    }
    return true;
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

  /** Tells whether no other graph reads its feeds and nodes, or has left its limits on them. */
  static boolean isAlone(Feed[] feeds, Node[] nodes) {
    for (int i = 0; i < nodes.length; i++) {
      if (nodes[i].outlet().takers() > 1
          || feeds[i + 1].outlet().takers() > 1
          || nodes[i].borrows()) {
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
    Sheet[] sheets = new Sheet[nodes.length];
    for (int i = 0; i < nodes.length; i++) {
      PatternNode node = nodes[i];
      Variable variable = variables.get(i + 1);
      if (node.isLookup()) {
        variable.setStandIn(entries -> node.hasFactUnder(Replay.hashedKey(variable, entries)));
      } else if (isUnhashed(variable)) {
        sheets[i] = sheetOf(nodes, i, sheets);
        variable.table().adoptAll(sheets[i]);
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

  private static boolean isUnhashed(Variable variable) {
    return requireNonNull(variable.step().kind().pattern()).lookup().width() == 0;
  }

  /** Patterns that have the same facts share a sheet, and so read each property once. */
  private static Sheet sheetOf(PatternNode[] nodes, int index, @Nullable Sheet[] earlier) {
    for (int i = 0; i < index; i++) {
      Sheet sheet = earlier[i];
      if (sheet != null && nodes[index].hasFactsOf(nodes[i])) {
        return sheet;
      }
    }
    return new Sheet(nodes[index].firstFact(null), nodes[index].factCount());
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
                key instanceof CompositeKey parts ? parts.part(part, lookup.width()) : key);
          }
          variable.table().adopt(fact, false, hashed);
        });
    return fixed[0];
  }

  private static boolean isUnopposed(Table table, @Nullable Veto veto) {
    Row row = new Row(null, 0, null, null);
    for (int i = 0; veto != null && i < table.all().size(); i++) {
      Entry entry = table.all().get(i);
      row.pointAt(requireNonNull(entry.value()));
      row.setCause(entry.cause());
      if (veto.rejects(row, true)) {
        return false;
      }
    }
    return true;
  }

  private void start() {
    while (roots.inserts.size() > 0) {
      roots.inserts.poll();
    }
    // Nothing is left for it, but its evaluation must end.
    nodes[0].evaluate();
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

  /** Copies the keys for which a node's own index has stood in, and gives each entry its link. */
  private void complete() {
    world.reopen();
    for (int i = 0; i < nodes.length; i++) {
      Variable variable = world.variables().get(i + 1);
      if (variable.standIn() != null) {
        copy(nodes[i], variable);
        variable.setStandIn(null);
      } else if (isUnhashed(variable)) {
        Domain all = variable.table().all();
        int[] next = {0};
        nodes[i].forEachFact(link -> all.get(next[0]++).setFact(link));
      }
    }
    world.commit();
  }

  /**
   * Has the nodes store the rows, and gives the matches their state.
   *
   * @return false if the rows are too many
   */
  boolean replay(Inbox end) {
    complete();
    Replay replay = Replay.of(world, nodes, ceilings);
    if (replay == null) {
      return false;
    }
    world.graph().odds().lose(stake);
    replay.store();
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
    return true;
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
