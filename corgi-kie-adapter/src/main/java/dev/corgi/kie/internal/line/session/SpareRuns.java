package dev.corgi.kie.internal.line.session;

import dev.corgi.kie.internal.line.agenda.Run;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.drools.core.reteoo.TerminalNode;

/**
 * The runs that a KieSession had before it was reset, emptied. A pooled one so builds the nodes of
 * a rule once, as Phreak does its memories, and not for each request.
 */
final class SpareRuns {
  private final Map<TerminalNode, Run> runs = new IdentityHashMap<>();

  /** Empties and keeps the runs that are open, or returns false if one cannot be used again. */
  boolean keep(Collection<Run> open) {
    for (Run run : open) {
      if (!run.isReusable()) {
        return false;
      }
    }
    for (Run run : open) {
      run.reset();
      runs.put(run.terminal, run);
    }
    return true;
  }

  /** Moves the runs of a family to those that are open, or returns false if it has none. */
  boolean resume(List<TerminalNode> family, Map<TerminalNode, Run> open) {
    for (int i = 0; i < family.size(); i++) {
      Run run = runs.remove(family.get(i));
      if (run == null) {
        return false;
      }
      run.resume();
      open.put(run.terminal, run);
    }
    return true;
  }

  /** Takes their nodes out of the network. */
  void abandon() {
    runs.values().forEach(Run::abandon);
    runs.clear();
  }
}
