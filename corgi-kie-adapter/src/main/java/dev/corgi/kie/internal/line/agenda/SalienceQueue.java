package dev.corgi.kie.internal.line.agenda;

import dev.corgi.kie.internal.seam.Fields;
import java.lang.invoke.VarHandle;
import org.drools.core.phreak.RuleExecutor;
import org.drools.core.reteoo.RuleTerminalNodeLeftTuple;
import org.drools.core.util.Queue;

/**
 * The sorted tree in which Drools keeps the matches of a dynamic salience. No-loop changes a
 * salience in place, so a match that ends may not be found there, and Phreak then fires it all the
 * same. Here it is dropped when it comes to the top.
 */
final class SalienceQueue {
  private static final VarHandle QUEUE = Fields.handle(RuleExecutor.class, "queue");

  private final PullingExecutor executor;
  private final Queue<?> queue;

  SalienceQueue(PullingExecutor executor) {
    this.executor = executor;
    queue = (Queue<?>) QUEUE.get(executor);
  }

  /** Drops the matches on top that have left the executor's list, and tells whether it has any. */
  boolean sweep() {
    int before = queue.size();
    while (queue.peek() instanceof RuleTerminalNodeLeftTuple top && top.getMemory() == null) {
      queue.dequeue();
    }
    return queue.size() < before;
  }

  /** Sweeps after a match has ended, and places the rule by the best that is left. */
  void sweepAndPlace() {
    if (sweep()) {
      executor.standAt(
          queue.peek() instanceof RuleTerminalNodeLeftTuple top ? top.getSalience() : 0);
    }
  }
}
