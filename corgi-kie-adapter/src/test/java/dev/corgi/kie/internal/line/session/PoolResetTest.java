package dev.corgi.kie.internal.line.session;

import static dev.corgi.kie.Twins.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Corgi;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import java.lang.management.ManagementFactory;
import java.util.AbstractCollection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.junit.jupiter.api.Test;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.KieSessionsPool;

/** A pooled session is reset at the worst moment of the removal of a rule by another thread. */
class PoolResetTest {
  @Test
  void resetDuringRemovalDoesNotDeadlock() throws Exception {
    List<String> expected = race(Sessions.PHREAK);
    assertThat(race(Sessions.CORGI)).isNotEmpty().isEqualTo(expected);
  }

  private static List<String> race(Settings settings)
      throws InterruptedException, ExecutionException {
    InternalKnowledgeBase base =
        (InternalKnowledgeBase)
            build(
                PAIR
                    + rule("first", "$a : A() $b : C(x == $a.x)")
                    + rule("second", "$a : A() $b : B(id < $a.id)"));
    List<String> log = new ArrayList<>();
    KieSessionsPool pool = Corgi.with(settings, () -> base.newKieSessionsPool(1));
    KieSession pooled = Corgi.with(settings, pool::newKieSession);
    // A change that no session has caught up with.
    base.removeRule("twins", "first");
    KieSession busy = Corgi.newKieSession(base, settings);
    busy.setGlobal("log", log);
    fill(busy, 2);
    busy.fireAllRules();
    base.addPackages(build(rule("third", "$a : C() $b : C(x > $a.x)")).getKiePackages());

    FutureTask<?> reset = new FutureTask<>(pooled::dispose, null);
    Thread resetter = daemon(reset);
    RuleImpl doomed = (RuleImpl) base.getRule("twins", "second");
    FutureTask<?> removal =
        new FutureTask<>(() -> base.removeRules(startingMidway(doomed, base, resetter)), null);
    Thread remover = daemon(removal);
    remover.start();
    while (remover.isAlive() || resetter.isAlive()) {
      long[] stuck = ManagementFactory.getThreadMXBean().findDeadlockedThreads();
      assertThat(stuck != null && Arrays.stream(stuck).anyMatch(id -> id == remover.getId()))
          .as(
              "a deadlock of %s and %s",
              Arrays.toString(remover.getStackTrace()), Arrays.toString(resetter.getStackTrace()))
          .isFalse();
      (remover.isAlive() ? remover : resetter).join(10);
    }
    removal.get();
    assertThat(reset).as("the reset").isDone();
    reset.get();

    KieSession again = Corgi.with(settings, pool::newKieSession);
    again.setGlobal("log", log);
    fill(again, 4);
    again.fireAllRules();
    if (settings != Sessions.PHREAK) {
      Sessions.assertPhreakIsEmpty(again);
    }
    busy.dispose();
    pool.shutdown();
    return log;
  }

  /**
   * Wraps a rule so that a thread starts, and gets as far as it can, once ReteooBuilder.removeRules
   * has taken the builder's monitor.
   */
  private static Collection<RuleImpl> startingMidway(
      RuleImpl rule, InternalKnowledgeBase base, Thread other) {
    return new AbstractCollection<>() {
      @Override
      public Iterator<RuleImpl> iterator() {
        if (Thread.holdsLock(base.getReteooBuilder()) && other.getState() == Thread.State.NEW) {
          other.start();
          while (other.getState() == Thread.State.RUNNABLE) {
            Thread.yield();
          }
        }
        return List.of(rule).iterator();
      }

      @Override
      public int size() {
        return 1;
      }
    };
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    return thread;
  }
}
