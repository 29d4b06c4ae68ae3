package dev.corgi.kie.search;

import static dev.corgi.kie.Twins.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Corgi;
import dev.corgi.kie.Fact;
import dev.corgi.kie.Sessions;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.kie.api.KieBase;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.event.rule.MatchCreatedEvent;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/**
 * A session that lives long holds no more than its facts need. Failsafe gives this a 96 MB heap.
 */
class LongLifeIT {
  private static final String RULES =
      """
      rule equal when $a : A() B(x == $a.x) then end
      rule range when $a : A() B(x > $a.x, x < $a.id) then end
      rule absent when $a : A() not B(x == $a.id) then end
      rule nested when $a : A() exists ($b : B(x == $a.x) and A(x == $b.x)) then end
      rule sum when $a : A() accumulate(B(x == $a.x, $id : id); $total : max($id)) then end
      rule table when $a : A() B(x == $a.x, (id + $a.id) % 2 == 0) then end
      rule logical when $a : A() B(x == $a.x) then insertLogical(new C($a.getX(), 0)); end
      """;

  @BeforeAll
  static void heapIsSmall() {
    assertThat(Runtime.getRuntime().maxMemory()).isLessThanOrEqualTo(96L << 20);
  }

  @Test
  @Tag("slow")
  void millionsOfFactsPassThroughAThousand() {
    KieSession session = Corgi.newKieSession(build(RULES), Sessions.CORGI);
    Deque<FactHandle> held = new ArrayDeque<>();
    long fired = 0;
    long early = 0;
    for (int key = 0; key < 1_000_000; key++) {
      held.add(session.insert(new Fact.A(key + 2, key)));
      held.add(session.insert(new Fact.B(key, key)));
      while (held.size() > 1000) {
        session.delete(held.remove());
      }
      if (key % 50 == 49) {
        fired += session.fireAllRules();
      }
      early = key == 100_000 ? usedHeap() : early;
    }
    assertThat(usedHeap()).isLessThan(early + (2 << 20));
    assertThat(fired).isGreaterThan(6_000_000);
    Sessions.assertPhreakIsEmpty(session);
  }

  @Test
  void memoryShrinksAfterAPeak() {
    KieSession session =
        Corgi.newKieSession(build(RULES.replaceAll("rule (logical|nested).*", "")), Sessions.CORGI);
    Runnable pair =
        () -> {
          session.insert(new Fact.A(-1, -1));
          session.insert(new Fact.B(-1, -1));
          session.fireAllRules();
        };
    pair.run();
    long before = usedHeap();
    List<FactHandle> peak = new ArrayList<>();
    for (int key = 0; key < 10_000; key++) {
      peak.add(session.insert(new Fact.A(key + 2, key)));
      peak.add(session.insert(new Fact.B(key, key)));
    }
    session.fireAllRules();
    long atPeak = usedHeap() - before;
    peak.forEach(session::delete);
    peak.clear();
    pair.run();
    assertThat(usedHeap() - before).isLessThan(atPeak / 10);
    session.dispose();
  }

  @Test
  void spentMatchesOfAnActivationGroupLetGoOfTheirTuples() {
    KieBase base = build("rule one activation-group 'g' when $a : A() B(x == $a.x) then end");
    KieSession session = Corgi.newKieSession(base, Sessions.CORGI);
    List<WeakReference<Object>> made = new ArrayList<>();
    session.addEventListener(
        new DefaultAgendaEventListener() {
          @Override
          public void matchCreated(MatchCreatedEvent event) {
            made.add(new WeakReference<>(event.getMatch()));
          }
        });
    fill(session, 10);
    assertThat(session.fireAllRules()).isOne();
    Sessions.assertPhreakIsEmpty(session);
    usedHeap();
    assertThat(made).hasSize(50).filteredOn(match -> match.get() != null).hasSizeLessThan(3);
    session.dispose();
  }

  @Test
  void disposedSessionAndDroppedKieBaseAreCollected() {
    KieBase base =
        build("declare Own end rule own when A() not Own() then insert(new Own()); end\n" + RULES);
    KieSession session = Corgi.newKieSession(base, Sessions.CORGI);
    fill(session, 20);
    session.fireAllRules(50);
    session.dispose();
    WeakReference<Object> disposed = new WeakReference<>(session);
    session = null;
    usedHeap();
    assertThat(disposed.get()).isNull();
    WeakReference<Object> dropped = new WeakReference<>(base);
    WeakReference<Object> loader =
        new WeakReference<>(base.getFactType("twins", "Own").getFactClass().getClassLoader());
    base = null;
    // Drools itself holds the last module that it built, and some classes softly.
    build(PAIR);
    usedHeap();
    assertThat(dropped.get()).isNull();
    assertThat(loader.get()).isNull();
  }

  private static long usedHeap() {
    System.gc();
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
