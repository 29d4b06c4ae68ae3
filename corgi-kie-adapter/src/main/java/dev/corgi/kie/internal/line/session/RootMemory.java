package dev.corgi.kie.internal.line.session;

import java.util.ArrayList;
import java.util.List;
import org.drools.core.reteoo.LeftInputAdapterNode.LiaNodeMemory;
import org.jspecify.annotations.Nullable;

/** The memory of a first pattern, which links the patterns that waited for it before itself. */
final class RootMemory extends LiaNodeMemory {
  private @Nullable List<LazyBetaMemory> waiting;

  void await(LazyBetaMemory memory) {
    if (waiting == null) {
      waiting = new ArrayList<>(2);
    }
    waiting.add(memory);
  }

  void linkWaiting() {
    List<LazyBetaMemory> due = waiting;
    waiting = null;
    for (int i = 0; due != null && i < due.size(); i++) {
      due.get(i).linkIfWaiting();
    }
  }

  /** LeftInputAdapterNode counts a fact just before it links the node. */
  @Override
  public int getAndIncreaseCounter() {
    int before = super.getAndIncreaseCounter();
    if (waiting != null) {
      linkWaiting();
    }
    return before;
  }

  @Override
  public void reset() {
    super.reset();
    waiting = null;
  }
}
