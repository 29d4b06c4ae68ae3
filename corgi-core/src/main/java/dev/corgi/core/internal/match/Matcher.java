package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.demand.Backlog;
import dev.corgi.core.internal.demand.Held;
import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.network.Feed;
import dev.corgi.core.internal.network.Node;
import dev.corgi.core.internal.network.Overflow;
import dev.corgi.core.internal.network.PatternNode;
import dev.corgi.core.internal.network.Scout;
import dev.corgi.core.internal.store.Inbox;
import dev.corgi.core.internal.store.Link;
import dev.corgi.core.internal.store.Outlet;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Follows the matches of one graph. After an exception it can be evaluated again. */
public final class Matcher {
  private final Memory memory;
  private final Graph graph;
  private final Demand demand;
  private final Feed[] feeds;
  private final @Nullable Calls calls;
  private final Matches matches;
  private Inbox inbox;
  private Node[] nodes;

  /** The owner of the nodes, if that is not the memory. */
  private @Nullable Rebuilt rebuilt;

  /** When all changes were last taken through the nodes. */
  private long evaluated;

  private boolean maySpeculate;

  /** A batch is sketched if this many matches of the last have gone unused. */
  private final int worthSketching;

  /** Whether the last batch went unused with its first facts, as in a rule under a control fact. */
  private boolean discards;

  private @Nullable Sketching sketching;
  private @Nullable Speculation speculation;
  private @Nullable OnDemand onDemand;

  Matcher(Memory memory, Graph graph, Agenda agenda, Demand demand, Feed[] feeds, Node[] nodes) {
    this.memory = memory;
    this.graph = graph;
    this.demand = demand;
    this.feeds = feeds;
    this.nodes = nodes;
    calls = Calls.of(graph, feeds, nodes);
    demand.tell(graph, nodes);
    matches = new Matches(agenda);
    inbox = matches.newInbox(graph);
    end().add(inbox);
    maySpeculate = graph.isKeyed() && nodes.length > 0 && calls == null;
    worthSketching = memory.environment().tuning().unusedPerSketch();
  }

  private Outlet end() {
    return nodes.length == 0 ? feeds[0].outlet() : nodes[nodes.length - 1].outlet();
  }

  /** Takes the changes that wait in the host, and tells the agenda what follows from them. */
  public void evaluate() {
    Feed.drain(calls == null || onDemand != null ? feeds : calls.prompt);
    if (speculation != null) {
      if (!speculation.isDisturbed()) {
        return;
      }
      resolve(speculation, true);
    }
    if (onDemand == null) {
      try {
        store();
      } catch (Overflow overflow) {
        Feed.drain(feeds);
        memory.giveUp(overflow.node());
      }
    }
    if (onDemand != null) {
      onDemand.evaluate();
      comeBack(onDemand);
    }
  }

  private void comeBack(OnDemand from) {
    rebuilt = from.comeBack(memory);
    if (rebuilt == null) {
      return;
    }
    nodes = rebuilt.nodes;
    demand.tell(graph, nodes);
    inbox = rebuilt.inbox;
    from.close();
    onDemand = null;
    maySpeculate = false;
    evaluated = memory.environment().tick();
    while (matches.agenda.isEager() && matches.hasQueued()) {
      Link match = requireNonNull(matches.poll());
      matches.agenda.offer(match, match.memo() != null);
    }
  }

  private void releaseNodes() {
    if (rebuilt != null) {
      rebuilt.close();
      rebuilt = null;
    } else {
      end().release(inbox);
    }
  }

  private void store() {
    if (maySpeculate && feeds[0].size() == nodes[0].prefixes().inserts.size()) {
      discards |= matches.hasQueued() || (sketching != null && sketching.hasMore());
      if (isPromising() && speculate()) {
        return;
      }
    }
    if (sketching == null && matches.unused >= worthSketching && matches.agenda.allowsMoves()) {
      sketching = new Sketching(nodes, inbox, matches);
    }
    boolean full = false;
    for (int i = 0; i < nodes.length; i++) {
      if (sketching != null && i == sketching.from && sketching.evaluate(worthSketching)) {
        break;
      }
      if (calls != null) {
        calls.reach(i, nodes[i].prefixes());
      }
      nodes[i].evaluate();
      full |= nodes[i].isFull();
    }
    if (calls != null) {
      calls.reach(nodes.length, inbox);
    }
    matches.take(inbox);
    evaluated = memory.environment().tick();
    if (full && (memory.environment().policy().isSearchOnly() || !makeRoom())) {
      if (calls != null) {
        // A search reads the facts of a call as they are now, so it must know of their changes.
        Feed.drain(feeds);
      }
      goOnDemand(calls == null);
    }
  }

  private void realiseSketch() {
    if (sketching != null) {
      sketching.realise();
    }
  }

  /**
   * Lets the full nodes grow on, if a search would keep more for the fired matches than they do.
   */
  private boolean makeRoom() {
    long kept = matches.countKept(Backlog.remembers(graph, matches.agenda.score() != null));
    long room = Comeback.ROWS_PER_MATCH * kept;
    // The count is worth its time only if it lasts while the rows grow by half.
    List<Node> full = Arrays.stream(nodes).filter(Node::isFull).toList();
    if (full.stream().anyMatch(node -> 3 * node.rows() > 2 * room)) {
      return false;
    }
    full.forEach(node -> node.allow(room));
    return true;
  }

  private boolean isPromising() {
    double gamble = memory.environment().tuning().gamble();
    return Speculation.isPromising(nodes, discards ? gamble / 8 : gamble);
  }

  /** To store too many rows would show, so a batch that could have them never sits out. */
  private boolean isDiscouraged() {
    return !discards
        && memory.environment().tuning().gamble() > 0
        && Speculation.surelyFits(nodes)
        && graph.odds().sitsOut();
  }

  private boolean speculate() {
    if (matches.agenda.isEager()
        || matches.agenda.awaitsMatches()
        || !Speculation.isAlone(feeds, nodes)
        || isDiscouraged()) {
      return false;
    }
    if (sketching != null) {
      sketching.settle(true);
    }
    // Nothing is left of earlier rows, so this is what one pass would do before the new ones.
    ((PatternNode) nodes[0]).evaluateAllButInserts();
    for (int i = 1; i < nodes.length; i++) {
      nodes[i].evaluate();
    }
    matches.take(inbox);
    PatternNode[] patterns = Arrays.copyOf(nodes, nodes.length, PatternNode[].class);
    if (!isPromising() || !Scout.findsAllAsked(patterns)) {
      return false;
    }
    speculation = Speculation.begin(graph, memory.environment(), patterns, matches);
    maySpeculate = speculation != null;
    if (maySpeculate) {
      evaluated = memory.environment().tick();
      memory.speculating().add(this);
    }
    return maySpeculate;
  }

  private void resolve(Speculation open, boolean mayDissolve) {
    speculation = null;
    memory.speculating().remove(this);
    if (mayDissolve && open.dissolve()) {
      discards = true;
      return;
    }
    discards = false;
    if (!open.replay(inbox)) {
      sketching = null;
      onDemand = open.goOnDemand(feeds);
      memory.abandon(graph);
      nodes = new Node[0];
    }
  }

  /** Makes the nodes hold what a speculation stands for, so that they can be shared. */
  void stopSpeculating() {
    if (speculation != null) {
      resolve(speculation, false);
    }
  }

  boolean reads(Feed feed) {
    return Arrays.asList(feeds).contains(feed);
  }

  void rearrange() {
    stopSpeculating();
    realiseSketch();
    inbox.setArrival(graph.arrival());
    if (rebuilt != null) {
      Arrays.stream(nodes).forEach(Node::rearrange);
    }
  }

  void giveUp(Node full) {
    if (Arrays.asList(nodes).contains(full)) {
      goOnDemand(false);
    }
  }

  private void goOnDemand(boolean finished) {
    realiseSketch();
    sketching = null;
    if (!finished) {
      Arrays.stream(nodes).forEach(Node::markOutdated);
    }
    onDemand =
        OnDemand.takeOver(
            graph, memory, matches, new Inheritance(graph, matches, evaluated, finished));
    releaseNodes();
    nodes = new Node[0];
    memory.prune(graph);
  }

  /** Returns how many matches one evaluation can make without going on demand. */
  public long rowLimit() {
    long most = feeds[0].size();
    for (Node node : nodes) {
      most = Math.max(most, node.ceiling().most());
    }
    return most;
  }

  public boolean isOnDemand() {
    return onDemand != null;
  }

  /** Tells whether {@link #next} gives a match only if it outranks those that are in line. */
  public boolean isRanked() {
    return onDemand != null && onDemand.isRanked();
  }

  /** Returns the next match that waits, or null. It exists as an object until it is released. */
  public @Nullable Link next() {
    if (sketching != null && sketching.hasMore() && !matches.hasQueued()) {
      sketching.realise();
    }
    Link match = matches.poll();
    if (match == null && (speculation != null || onDemand != null)) {
      match = speculation != null ? speculation.next() : requireNonNull(onDemand).backlog.next();
      if (match != null) {
        matches.keep(match);
      }
    }
    return match;
  }

  /** Tells whether matches wait that have been found already. */
  public boolean hasFound() {
    return matches.hasQueued();
  }

  public boolean mayHaveMore() {
    return matches.hasQueued()
        || (sketching != null && sketching.hasMore())
        || (speculation != null && speculation.backlog.mayHaveMore())
        || (onDemand != null && onDemand.backlog.mayHaveMore());
  }

  /**
   * Releases a match and has the same object stand for the next, if that is at hand. Nothing may
   * read the old match through it afterwards.
   *
   * @return false if it has done nothing
   */
  public boolean moveOn(Link match) {
    return match instanceof Held held && !matches.hasQueued() && backlog().moveOn(held);
  }

  private Backlog backlog() {
    return speculation != null ? speculation.backlog : requireNonNull(onDemand).backlog;
  }

  /** Drops a match's memo. The agenda may then not hear when the match ends. */
  public void release(Link match) {
    match.setMemo(null);
    if (match instanceof Held held && !matches.isQueued(match)) {
      matches.drop(held);
      backlog().release(held);
    }
  }

  /**
   * Treats every match that waits as acted on.
   *
   * @param renewable false if no update need bring back those that were never found
   */
  public void skip(boolean renewable) {
    realiseSketch();
    for (Link match = matches.poll(); match != null; match = matches.poll()) {
      if (match.memo() == null) {
        release(match);
      }
    }
    if (speculation != null) {
      speculation.skip();
    } else if (onDemand != null) {
      onDemand.backlog.skip(renewable);
    }
  }

  /** Lists the matches that exist as objects. */
  public List<Link> held() {
    return matches.list();
  }

  /** Withdraws every match that exists as an object. */
  public void withdrawAll() {
    matches.list().forEach(matches::withdraw);
  }

  /** Stops following the graph, and tells the agenda nothing. */
  public void close() {
    if (onDemand != null) {
      onDemand.close();
    } else {
      releaseNodes();
    }
    memory.closed(this, graph);
  }
}
