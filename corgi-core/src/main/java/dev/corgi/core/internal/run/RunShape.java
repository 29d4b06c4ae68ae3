package dev.corgi.core.internal.run;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.network.Node;
import dev.corgi.core.internal.network.PatternNode;
import dev.corgi.core.internal.store.StagedChanges;
import java.util.ArrayList;
import java.util.List;

/** A node of a run, and those of its takers that are in the run too. They share its rows. */
record RunShape(PatternNode node, List<RunShape> inner) {
  static RunShape chain(List<PatternNode> nodes) {
    RunShape shape = null;
    for (int i = nodes.size() - 1; i >= 0; i--) {
      shape = new RunShape(nodes.get(i), shape == null ? List.of() : List.of(shape));
    }
    return requireNonNull(shape);
  }

  /** Lists the other takers: for each, the inputs that need peers of one another's rows. */
  List<List<StagedChanges>> exits() {
    List<List<StagedChanges>> exits = new ArrayList<>(1);
    for (StagedChanges input : node.propagator().inputs()) {
      if (!(input.reader() instanceof Node taker) || input != taker.prefixes()) {
        exits.add(List.of(input));
      } else if (!taker.opensGroup() && !includes(taker)) {
        exits.add(taker.prefixTakers());
      }
    }
    return exits;
  }

  private boolean includes(Node taker) {
    for (RunShape shape : inner) {
      if (shape.node == taker) {
        return true;
      }
    }
    return false;
  }
}
