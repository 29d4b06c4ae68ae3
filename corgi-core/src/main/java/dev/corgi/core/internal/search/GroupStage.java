package dev.corgi.core.internal.search;

import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.relation.Scan;
import java.util.List;

/** A {@code not} or {@code exists} that has to be searched. It knows nothing of the past. */
final class GroupStage extends TestStage {
  private final boolean negated;
  private final Nest nest;

  GroupStage(Step step, boolean negated, Frame frame) {
    super(step, frame);
    this.negated = negated;
    nest = new Nest(step, frame, Scan.Order.ANY);
  }

  @Override
  void start() {
    nest.start();
  }

  @Override
  boolean test() {
    return nest.fits(mode, false) && holds();
  }

  private boolean holds() {
    nest.open();
    return nest.search.advance() != negated;
  }

  @Override
  boolean stillHolds(long since) {
    return (!frame.changedBefore(position, since) && !nest.changedSince(since)) || holds();
  }

  @Override
  List<Delta> delta() {
    return nest.delta();
  }

  @Override
  boolean isAffected() {
    return nest.isReached();
  }
}
