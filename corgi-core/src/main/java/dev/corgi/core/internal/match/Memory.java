package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.graph.Source;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.network.Agenda;
import dev.corgi.core.internal.network.Feed;
import dev.corgi.core.internal.network.Node;
import dev.corgi.core.internal.network.Nodes;
import dev.corgi.core.internal.network.PatternNode;
import dev.corgi.core.internal.network.Substitute;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** The feeds and nodes of all the graphs that one host follows. Not thread-safe. */
public final class Memory {
  private final Environment environment;
  private final Map<Source, Feed> feeds;
  private final Map<Step, Node> nodes;
  private final List<Matcher> matchers = new ArrayList<>();

  /** Creates a memory that is expected to follow some number of graphs. */
  public Memory(Environment environment, int graphs) {
    this.environment = environment;
    feeds = new IdentityHashMap<>(2 * graphs);
    nodes = new IdentityHashMap<>(graphs);
  }

  public Environment environment() {
    return environment;
  }

  /**
   * Begins to follow a graph. The rows that others have stored for its steps come to it as new.
   * Graphs that share steps should be opened together, so that each sees changes as they came.
   */
  public Matcher open(Graph graph, Agenda agenda) {
    List<Step> steps = graph.allSteps();

    for (Step step : steps) {
      Substitute run = nodes.get(step) instanceof PatternNode shared ? shared.substitute() : null;
      if (run != null) {
        run.store();
      }
    }
    Node[] chain = wire(graph);
    Feed[] read = new Feed[graph.patterns()];
    read[0] = feedOf(steps.get(0));
    for (int i = 0, count = 1; i < chain.length; i++) {
      if (chain[i] instanceof PatternNode node) {
        read[count++] = node.feed();
      }
    }
    Matcher matcher = new Matcher(this, graph, agenda, read, chain);
    matchers.add(matcher);
    return matcher;
  }

  /** Returns the nodes of a graph, each after those that it reads, and adds those that are new. */
  private Node[] wire(Graph graph) {
    List<Step> steps = graph.allSteps();
    Feed root = feedOf(steps.get(0));

    Node[] chain = new Node[steps.size() - 1];
    for (int i = 1; i < steps.size(); i++) {
      Step step = steps.get(i);

      Node node = nodes.get(step);
      if (node == null) {
        node =
            Nodes.create(
                step,
                step.position() == 1 ? root : requireNonNull(nodes.get(step.parent())),
                environment,
                step.kind().pattern() == null ? null : feedOf(step),
                step.kind().group() == null ? null : chain[i - 2]);
        nodes.put(step, node);
      }
      chain[i - 1] = node;
    }
    return chain;
  }

  private static Source sourceOf(Step step) {
    return requireNonNull(step.kind().pattern()).source();
  }

  private Feed feedOf(Step step) {
    Feed feed = feeds.get(sourceOf(step));
    if (feed == null) {
      feed = new Feed(step, environment);
      feeds.put(sourceOf(step), feed);
    }
    return feed;
  }

  /** Asks every step again in which order it takes its input, because the graphs have changed. */
  public void rearrange() {
    matchers.forEach(Matcher::prepareToRearrange);
    matchers.forEach(Matcher::rearrange);
    nodes.values().forEach(Node::rearrange);
  }

  /** Lists the facts that have been taken from a source, by the time of their last change. */
  public List<Object> facts(Source source) {
    Feed feed = feeds.get(source);
    return feed == null
        ? List.of()
        : feed.outlet().members().stream().map(fact -> requireNonNull(fact.value())).toList();
  }

  /** Closes those of a graph's nodes that nothing reads any more. */
  void prune(Graph graph) {
    List<Step> steps = graph.allSteps();
    for (int i = steps.size() - 1; i > 0; i--) {
      Node node = nodes.get(steps.get(i));
      if (node != null && node.outlet().takers() == 0) {
        nodes.remove(steps.get(i));
        node.close();
      }
    }
    for (Step step : steps) {
      Feed feed = step.kind().pattern() == null ? null : feeds.get(sourceOf(step));
      if (feed != null && feed.outlet().takers() == 0) {
        feeds.remove(sourceOf(step));
      }
    }
  }

  void forget(Matcher matcher) {
    matchers.remove(matcher);
  }

  boolean isUsed(Node node) {
    return matchers.stream().anyMatch(matcher -> matcher.passesThrough(node));
  }
}
