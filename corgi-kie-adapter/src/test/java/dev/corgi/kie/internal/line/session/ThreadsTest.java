package dev.corgi.kie.internal.line.session;

import static dev.corgi.kie.Twins.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Corgi;
import dev.corgi.kie.Fact;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.KieSessionsPool;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ThreadsTest {
  private static final BiConsumer<KieSession, List<String>> FILL_AND_FIRE =
      (session, log) -> {
        fill(session, 6);
        session.fireAllRules();
      };

  @Test
  void oneKieBaseServesManyThreadsFromItsFirstUse() throws Exception {
    KieBase base =
        build(
            IntStream.range(0, 20)
                .mapToObj(
                    n ->
                        rule(
                            "r" + n,
                            "$a : A() $b : B(x == $a.x, id > $a.id - " + n + ") not C(x == $b.x)"))
                .collect(Collectors.joining()));
    CyclicBarrier start = new CyclicBarrier(8);
    ExecutorService threads = Executors.newFixedThreadPool(8);
    Callable<List<String>> task =
        () -> {
          start.await();
          return onCorgi(base, FILL_AND_FIRE);
        };
    List<Future<List<String>>> logs = threads.invokeAll(Collections.nCopies(32, task));
    threads.shutdown();
    List<String> expected = run(base, Sessions.PHREAK, FILL_AND_FIRE);
    for (Future<List<String>> log : logs) {
      assertThat(log.get()).isNotEmpty().isEqualTo(expected);
    }
  }

  @Test
  void fireUntilHaltTakesInsertsFromOtherThreads() {
    List<String> fired =
        onCorgi(
            build(
                rule("r", "$a : A() $b : B(id == $a.id)")
                    + "rule stop salience -1 when C() A(id == 0) then drools.halt(); end"),
            (session, log) -> {
              CompletableFuture<Void> engine =
                  CompletableFuture.runAsync(
                      session::fireUntilHalt, task -> new Thread(task).start());
              IntStream.range(0, 2000)
                  .parallel()
                  .forEach(
                      n -> session.insert(n < 1000 ? new Fact.A(n, 0) : new Fact.B(n - 1000, 0)));
              session.insert(new Fact.C(0, 0));
              engine.join();
            });
    assertThat(fired).hasSize(1000).doesNotHaveDuplicates();
  }

  @Test
  void pooledSessionsStartClean() {
    KieBase base = build(PAIR + rule("sum", "$a : A() accumulate(B(x == $a.x); $b : count(1))"));
    Function<Settings, List<String>> run =
        settings ->
            Corgi.with(
                settings,
                () -> {
                  KieSessionsPool pool = base.newKieSessionsPool(1);
                  List<String> log = new ArrayList<>();
                  for (int round = 1; round <= 4; round++) {
                    KieSession session = pool.newKieSession();
                    session.setGlobal("log", log);
                    fill(session, 6 - round);
                    session.fireAllRules(round % 2 == 1 ? 3 : -1);
                    if (settings != Sessions.PHREAK) {
                      Sessions.assertPhreakIsEmpty(session);
                    }
                    session.dispose();
                  }
                  return log;
                });
    assertThat(run.apply(Sessions.VERIFIED)).isNotEmpty().isEqualTo(run.apply(Sessions.PHREAK));
  }
}
