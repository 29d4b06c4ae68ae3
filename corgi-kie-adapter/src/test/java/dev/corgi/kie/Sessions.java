package dev.corgi.kie;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Properties;
import org.drools.core.common.InternalWorkingMemory;
import org.drools.core.common.NodeMemories;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.AccumulateNode;
import org.drools.core.reteoo.BetaMemory;
import org.drools.core.reteoo.FromNode;
import org.drools.core.reteoo.TupleMemory;
import org.kie.api.runtime.KieSession;

/** Sessions for tests, and the proof that CORGI did their matching. */
public final class Sessions {
  public static final Settings PHREAK = Settings.fromSystemProperties().matcher(Engine.PHREAK);
  public static final Settings CORGI =
      Settings.fromSystemProperties().matcher(Engine.CORGI).allowFallback(false);
  public static final Settings VERIFIED = CORGI.verify(true);

  private Sessions() {}

  /** Returns {@link #CORGI} as it would be under some more system properties. */
  public static synchronized Settings corgiWith(Map<String, String> properties) {
    Properties before = (Properties) System.getProperties().clone();
    try {
      properties.forEach(System::setProperty);
      return Settings.fromSystemProperties().matcher(Engine.CORGI).allowFallback(false);
    } finally {
      properties.keySet().forEach(System::clearProperty);
      System.getProperties().putAll(before);
    }
  }

  public static boolean isShadowed(KieSession session) {
    return session.getClass().getSimpleName().equals("ShadowSession");
  }

  /** Asserts that the beta memories of Phreak hold nothing, so that CORGI must have matched. */
  public static void assertPhreakIsEmpty(Object session) {
    NodeMemories memories = ((ReteEvaluator) session).getNodeMemories();
    for (int id = 0; id < memories.length(); id++) {
      Object memory = memories.peekNodeMemory(id);
      memory =
          memory instanceof AccumulateNode.AccumulateMemory accumulate
              ? accumulate.getBetaMemory()
              : memory;
      memory = memory instanceof FromNode.FromMemory from ? from.getBetaMemory() : memory;
      if (memory instanceof BetaMemory<?> beta) {
        for (TupleMemory side :
            new TupleMemory[] {beta.getLeftTupleMemory(), beta.getRightTupleMemory()}) {
          assertThat(side == null ? 0 : side.size())
              .as("tuples in Phreak's memory %d", id)
              .isZero();
        }
      }
    }
  }

  /** Does to a session what its KieBase does around a change of rules. */
  public static void restage(KieSession session) {
    ((InternalWorkingMemory) session).deactivate();
    ((InternalWorkingMemory) session).activate();
  }
}
