package dev.corgi.kie.internal.line.session;

import static dev.corgi.kie.Twins.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Corgi;
import dev.corgi.kie.Fact;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.KieSessionsPool;

/** A pooled session keeps the nodes of its rules from one request to the next. */
class SpareRunsTest {
  private static final String RULES =
      PAIR
          + rule("longer", "$a : A() $b : B(x == $a.x) not C(id > $b.id)")
          + rule("total", "$a : C() $b : Number() from accumulate(B(id != $a.id, $x : x), sum($x))")
          + rule("tested", "$a : B() $b : C(id < $a.id) eval($a.getX() <= $b.getX())");

  @Test
  void sessionInThePoolHoldsNoFact() {
    KieSessionsPool pool = build(RULES).newKieSessionsPool(1);
    KieSession session = Corgi.with(Sessions.CORGI, pool::newKieSession);
    List<String> log = new ArrayList<>();
    session.setGlobal("log", log);
    load(session);

    session.fireAllRules();
    List<WeakReference<Object>> facts =
        session.getObjects().stream().map(WeakReference<Object>::new).toList();
    session.dispose();

    System.gc();

    assertThat(log).isNotEmpty();
    assertThat(facts).isNotEmpty().allMatch(fact -> fact.get() == null);
    pool.shutdown();
  }

  /** Drools changes no rule while a session lies in the pool. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void rulesChangeWhileSomeAreSpare(boolean afterInserts) {
    // For a rule that is added to facts, Phreak's order follows identity hashes.
    assertThat(run(Sessions.CORGI, afterInserts))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(run(Sessions.PHREAK, afterInserts));
  }

  private static List<String> run(Settings settings, boolean afterInserts) {
    InternalKnowledgeBase base = (InternalKnowledgeBase) build(RULES);
    Runnable none = () -> {};
    Runnable adds =
        () ->
            base.addPackages(
                build(rule("added", "$a : A() $b : B(x == $a.x) C(x == $b.x)")).getKiePackages());
    KieSessionsPool pool = base.newKieSessionsPool(1);
    List<String> log = new ArrayList<>();
    for (Runnable change :
        List.of(none, adds, none, none, () -> base.removeRule("twins", "longer"), none, none)) {
      KieSession session = Corgi.with(settings, pool::newKieSession);
      session.setGlobal("log", log);
      (afterInserts ? none : change).run();
      load(session);
      (afterInserts ? change : none).run();
      session.fireAllRules();
      if (settings != Sessions.PHREAK) {
        Sessions.assertPhreakIsEmpty(session);
      }
      session.dispose();
    }
    pool.shutdown();
    return log;
  }

  private static void load(KieSession session) {
    fill(session, 4);
    session.insert(new Fact.C(0, 0));
    session.insert(new Fact.C(1, 1));
  }
}
