package dev.corgi.core.internal.match;

import dev.corgi.core.internal.graph.Arrival;
import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.network.Agenda;
import dev.corgi.core.internal.network.ConflictSet;
import dev.corgi.core.internal.network.Feed;
import dev.corgi.core.internal.network.Node;
import dev.corgi.core.internal.network.Substitute;
import dev.corgi.core.internal.run.JoinRun;
import dev.corgi.core.internal.run.RunPlanner;
import dev.corgi.core.internal.store.Inbox;
import dev.corgi.core.internal.store.Link;
import dev.corgi.core.internal.store.Outlet;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Evaluates the nodes of one rule, in order. After an exception it can be evaluated again. */
public final class Matcher {
  private final Memory memory;
  private final Graph graph;
  private final Feed[] feeds;
  private final Node[] nodes;
  private final @Nullable Calls calls;
  private final ConflictSet matches;
  private final RunPlanner planner;

  Matcher(Memory memory, Graph graph, Agenda agenda, Feed[] feeds, Node[] nodes) {
    this.memory = memory;
    this.graph = graph;
    this.feeds = feeds;
    this.nodes = nodes;
    calls = Calls.of(graph, feeds, nodes);
    matches = new ConflictSet(agenda, graph);
    end().add(matches.inbox());
    planner = new RunPlanner(memory.environment(), agenda, nodes);
    for (int i = agenda.allowsAnyOrder() ? nodes.length : 0; i < nodes.length; i++) {
      nodes[i].demandOrder();
    }
  }

  private Outlet end() {
    return nodes.length == 0 ? feeds[0].outlet() : nodes[nodes.length - 1].outlet();
  }

  /** Takes the changes of the facts, and tells the agenda what follows from them. */
  public void evaluate() {
    Feed.drain(calls == null ? feeds : calls.prompt);
    for (int i = 0; i < nodes.length; ) {
      if (calls != null) {
        calls.reach(i, nodes[i].prefixes());
      }
      if (nodes[i].substitute() == null) {
        planner.consider(i);
      }
      memory.environment().throwPassingFailure();
      if (nodes[i].substitute() instanceof JoinRun run) {
        int after = i + 1;
        while (after < nodes.length && nodes[after].substitute() == run) {
          after++;
        }
        i = run.evaluate(inboxOf(after)) ? after : i;
      } else {
        nodes[i++].evaluate();
      }
    }
    if (calls != null) {
      calls.reach(nodes.length, matches.inbox());
    }
    matches.evaluate();
    planner.afterEvaluation();
    memory.environment().throwPassingFailure();
  }

  private Inbox inboxOf(int index) {
    return index == nodes.length ? matches.inbox() : nodes[index].inboxFrom(nodes[index - 1]);
  }

  /** Has every node store its rows. */
  public void store() {
    for (Node node : nodes) {
      Substitute run = node.substitute();
      if (run != null) {
        run.store();
      }
    }
  }

  boolean passesThrough(Node node) {
    return Arrays.asList(nodes).contains(node);
  }

  /** Ends the runs whose order a change of rules has changed. */
  void prepareToRearrange() {
    if (matches.inbox().isReversed() != (graph.arrival() == Arrival.REVERSED)
        || Arrays.stream(nodes).anyMatch(Node::isRearranged)) {
      store();
    }
  }

  void rearrange() {
    matches.inbox().setArrival(graph.arrival());
  }

  /** Tells whether any of its joins is searched now. */
  public boolean isSearched() {
    for (Node node : nodes) {
      if (node.substitute() != null) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether any of its joins is searched, or has been. */
  public boolean wasSearched() {
    return planner.hasSearched() || isSearched();
  }

  /** Returns about how many rows its nodes store, those that it shares included. */
  public long storedRows() {
    return Arrays.stream(nodes).mapToLong(Node::rows).sum();
  }

  /** Returns the matches, and which of them wait. */
  public ConflictSet matches() {
    return matches;
  }

  /** Drops a match's memo. The agenda may then not hear when the match ends. */
  public void release(Link match) {
    match.setMemo(null);
    if (nodes.length > 0
        && nodes[nodes.length - 1].substitute() instanceof JoinRun run
        && run.forgets(matches.inbox())
        && matches.isSpent(match)) {
      matches.drop(match);
    }
  }

  /** Stops following the rule, and tells the agenda nothing. */
  public void close() {
    memory.forget(this);
    for (Node node : nodes) {
      Substitute run = node.substitute();
      if (run != null && memory.isUsed(node)) {
        run.store();
      } else if (run != null) {
        run.discard();
      }
    }
    end().release(matches.inbox());
    memory.prune(graph);
  }
}
