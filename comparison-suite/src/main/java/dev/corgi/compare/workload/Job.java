package dev.corgi.compare.workload;

import java.util.List;
import java.util.function.IntConsumer;
import org.kie.api.runtime.KieSession;

/**
 * What is done with a new session. It can be run any number of times, except in a {@linkplain
 * Family#isMixed mixed} family, where every session gets a new job and may use its facts up.
 */
public interface Job {
  /** No limit on the firings. */
  int ALL = -1;

  /** Inserts facts and fires, through a function that takes the most firings, or {@link #ALL}. */
  void run(KieSession session, IntConsumer fire);

  /** Returns what another engine's run must agree with. */
  default String outcome(Digest firings) {
    return firings.unordered();
  }

  static Job inserting(List<?> facts, int limit) {
    return (session, fire) -> {
      for (Object fact : facts) {
        session.insert(fact);
      }
      fire.accept(limit);
    };
  }
}
