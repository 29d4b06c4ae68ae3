package dev.corgi.kie.internal.session;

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
    // One link can bring another: that of a nested group to the node that reads it.
    while (waiting != null) {
      List<LazyBetaMemory> due = waiting;
      waiting = null;
      for (int i = 0; i < due.size(); i++) {
        due.get(i).linkIfWaiting();
      }
    }
  }

  @Override
  public void linkNode() {
    linkWaiting();
    super.linkNode();
  }

  @Override
  public void linkNodeWithoutRuleNotify() {
    linkWaiting();
    super.linkNodeWithoutRuleNotify();
  }

  @Override
  public void reset() {
    super.reset();
    waiting = null;
  }
}
