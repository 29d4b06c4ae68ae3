package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.RulePlan;
import dev.corgi.core.internal.graph.Source;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.network.Agenda;
import dev.corgi.core.internal.network.AlphaMemory;
import dev.corgi.core.internal.network.Node;
import dev.corgi.core.internal.network.Nodes;
import dev.corgi.core.internal.network.PatternNode;
import dev.corgi.core.internal.network.Producer;
import dev.corgi.core.internal.run.JoinRun;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** The alpha memories and nodes of all the plans that one session follows. Not thread-safe. */
public final class BetaNetwork {
  private final Environment environment;
  private final Map<Source, AlphaMemory> alphas = new IdentityHashMap<>(16);
  private final Map<Step, Node> nodes = new IdentityHashMap<>(8);
  private final List<Matcher> matchers = new ArrayList<>();

  public BetaNetwork(Environment environment) {
    this.environment = environment;
  }

  public Environment environment() {
    return environment;
  }

  /**
   * Begins to follow a plan. The rows that others have stored for its steps come to it as new.
   * Plans that share steps should be opened together, so that each sees changes as they came.
   */
  public Matcher open(RulePlan plan, Agenda agenda) {
    AlphaMemory root = alphaOf(plan.allSteps().get(0));
    Node[] chain = wire(plan, root);
    AlphaMemory[] read = new AlphaMemory[plan.patterns()];
    read[0] = root;
    for (int i = 0, count = 1; i < chain.length; i++) {
      if (chain[i] instanceof PatternNode node) {
        read[count++] = node.alpha();
      }
    }
    Matcher matcher = new Matcher(this, plan, agenda, read, chain);
    matchers.add(matcher);
    return matcher;
  }

  /** Returns the nodes of a plan, each after those that it reads, and adds those that are new. */
  private Node[] wire(RulePlan plan, AlphaMemory root) {
    List<Step> steps = plan.allSteps();
    Node[] chain = new Node[steps.size() - 1];
    Producer[] byPosition = new Producer[steps.size()];
    byPosition[0] = root;
    for (int i = 1; i < steps.size(); i++) {
      Step step = steps.get(i);
      Node node = nodes.get(step);
      if (node == null) {
        node =
            Nodes.create(
                step,
                byPosition[step.position() - 1],
                environment,
                step.pattern() == null ? null : alphaOf(step),
                step.pattern() != null || step.kind().group() == null ? null : chain[i - 2]);
        nodes.put(step, node);
      } else if (node.substitute() instanceof JoinRun run) {
        // A new taker needs the rows.
        run.store();
      }
      chain[i - 1] = node;
      byPosition[step.position()] = node;
    }
    return chain;
  }

  private static Source sourceOf(Step step) {
    return requireNonNull(step.pattern()).source();
  }

  private AlphaMemory alphaOf(Step step) {
    AlphaMemory alpha = alphas.get(sourceOf(step));
    if (alpha == null) {
      alpha = new AlphaMemory(step, environment);
      alphas.put(sourceOf(step), alpha);
    }
    return alpha;
  }

  /** Asks every step again in which order it takes its input, because the plans have changed. */
  public void rearrange() {
    matchers.forEach(Matcher::prepareToRearrange);
    matchers.forEach(Matcher::rearrange);
    nodes.values().forEach(Node::rearrange);
  }

  /** Lists the facts that have been taken from a source, by the time of their last change. */
  public List<Object> facts(Source source) {
    AlphaMemory alpha = alphas.get(source);
    return alpha == null
        ? List.of()
        : alpha.propagator().members().stream().map(fact -> requireNonNull(fact.value())).toList();
  }

  /** Closes those of a plan's nodes that nothing reads any more. */
  void prune(RulePlan plan) {
    List<Step> steps = plan.allSteps();
    for (int i = steps.size() - 1; i > 0; i--) {
      Node node = nodes.get(steps.get(i));
      if (node != null && node.propagator().takers() == 0) {
        nodes.remove(steps.get(i));
        node.close();
      }
    }
    for (Step step : steps) {
      AlphaMemory alpha = step.pattern() == null ? null : alphas.get(sourceOf(step));
      if (alpha != null && alpha.propagator().takers() == 0) {
        alphas.remove(sourceOf(step));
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
