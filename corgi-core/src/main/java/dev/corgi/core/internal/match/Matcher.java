package dev.corgi.core.internal.match;

import dev.corgi.core.internal.graph.Arrival;
import dev.corgi.core.internal.graph.RulePlan;
import dev.corgi.core.internal.network.Agenda;
import dev.corgi.core.internal.network.AlphaMemory;
import dev.corgi.core.internal.network.ConflictSet;
import dev.corgi.core.internal.network.Node;
import dev.corgi.core.internal.network.Producer;
import dev.corgi.core.internal.network.Substitute;
import dev.corgi.core.internal.run.JoinRun;
import dev.corgi.core.internal.run.RunPlanner;
import dev.corgi.core.internal.store.StagedChanges;
import dev.corgi.core.internal.store.StagedTuple;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Evaluates the nodes of one rule, in order. After an exception it can be evaluated again. */
public final class Matcher {
  private final BetaNetwork memory;
  private final RulePlan plan;
  private final AlphaMemory[] alphas;
  private final Node[] nodes;
  private final @Nullable Calls calls;
  private final ConflictSet matches;
  private final RunPlanner planner;

  Matcher(BetaNetwork memory, RulePlan plan, Agenda agenda, AlphaMemory[] alphas, Node[] nodes) {
    this.memory = memory;
    this.plan = plan;
    this.alphas = alphas;
    this.nodes = nodes;
    calls = Calls.of(plan, alphas, nodes);
    matches = new ConflictSet(agenda, plan);
    end().serve(matches.input());
    planner = new RunPlanner(memory.environment(), agenda, nodes);
    for (int i = agenda.allowsAnyOrder() ? nodes.length : 0; i < nodes.length; i++) {
      nodes[i].demandOrder();
    }
    connect();
  }

  /** Connects to the sources of its facts, as it must again after a {@link #reset}. */
  public void connect() {
    for (AlphaMemory alpha : alphas) {
      alpha.connect();
    }
  }

  /**
   * Forgets all facts and matches, and tells the agenda nothing. It must never have been searched.
   * Every matcher that shares a node with it must be reset too.
   */
  public void reset() {
    for (AlphaMemory alpha : alphas) {
      alpha.reset();
    }
    for (Node node : nodes) {
      node.reset();
    }
    matches.reset();
    planner.reset();
    memory.environment().dropPassingFailure();
  }

  private Producer end() {
    return nodes.length == 0 ? alphas[0] : nodes[nodes.length - 1];
  }

  /** Takes the changes of the facts, and tells the agenda what follows from them. */
  public void evaluate() {
    AlphaMemory.drain(calls == null ? alphas : calls.prompt);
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
        i = run.evaluate(inputOf(after)) ? after : i;
      } else {
        nodes[i++].evaluate();
      }
    }
    if (calls != null) {
      calls.reach(nodes.length, matches.input());
    }
    matches.evaluate();
    planner.afterEvaluation();
    memory.environment().throwPassingFailure();
  }

  private StagedChanges inputOf(int index) {
    return index == nodes.length ? matches.input() : nodes[index].inputFrom(nodes[index - 1]);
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
    if (matches.input().isReversed() != (plan.arrival() == Arrival.REVERSED)
        || Arrays.stream(nodes).anyMatch(Node::isRearranged)) {
      store();
    }
  }

  void rearrange() {
    matches.input().setArrival(plan.arrival());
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
    long rows = 0;
    for (Node node : nodes) {
      rows += node.rows();
    }
    return rows;
  }

  /** Returns the matches, and which of them wait. */
  public ConflictSet matches() {
    return matches;
  }

  /** Drops a match's memo. The agenda may then not hear when the match ends. */
  public void release(StagedTuple match) {
    match.setMemo(null);
    if (nodes.length > 0
        && nodes[nodes.length - 1].substitute() instanceof JoinRun run
        && run.forgets(matches.input())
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
    end().propagator().release(matches.input());
    memory.prune(plan);
  }
}
