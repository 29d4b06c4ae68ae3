package dev.corgi.kie;

import static dev.corgi.kie.Twins.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.drools.core.common.InternalWorkingMemory;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.event.kiebase.AfterRuleAddedEvent;
import org.kie.api.event.kiebase.AfterRuleRemovedEvent;
import org.kie.api.event.kiebase.DefaultKieBaseEventListener;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/** Less common uses of the KIE API, each of which works on stock Drools. */
public class KieApiTest {
  private static final String APART = rule("apart", "$a : A() $b : B(id >= $a.id)");
  private static final BiConsumer<KieSession, List<String>> LOAD =
      (session, log) -> {
        fill(session, 2);
        session.fireAllRules();
      };

  /** An entity whose generated hashCode follows a back reference. */
  public static final class Player {
    private final List<Player> team = List.of(this);

    @Override
    public int hashCode() {
      return team.hashCode();
    }

    @Override
    public boolean equals(Object other) {
      return other == this;
    }
  }

  @ParameterizedTest
  @EnumSource
  void inequalityCallsNoHashCode(Compiler compiler) {
    KieBase base =
        compiler.build(
            HEADER
                + "import dev.corgi.kie.KieApiTest.Player;\n"
                + "rule r when $a : Player() Player(this != $a) then end");
    for (Settings settings : List.of(Sessions.CORGI, Sessions.CORGI.lookahead(1))) {
      onCorgi(
          base,
          settings,
          (session, log) -> {
            IntStream.range(0, 200).forEach(id -> session.insert(new Player()));
            assertThat(session.fireAllRules()).isEqualTo(200 * 199);
          });
    }
  }

  /** Its key throws at the 150th reading of any. */
  public static final class Flaky {
    private final int[] readings;

    Flaky(int[] readings) {
      this.readings = readings;
    }

    public int getKey() {
      if (++readings[0] == 150) {
        throw new IllegalStateException("flaky");
      }
      return 1;
    }
  }

  @ParameterizedTest
  @EnumSource
  void getterThatThrowsOnceInASearchIsNotSwallowed(Compiler compiler) {
    KieBase base =
        compiler.build(
            HEADER
                + "import dev.corgi.kie.KieApiTest.Flaky;\n"
                + "rule r when $a : A() $b : B() Flaky(key > $a.x, key > $b.x) then end");
    sameUnverified(
        base,
        (session, log) -> {
          int[] readings = {0};
          for (int id = 0; id < 200; id++) {
            List.of(new Fact.A(id, 5), new Fact.B(id, 5), new Flaky(readings))
                .forEach(session::insert);
          }
          assertThatThrownBy(session::fireAllRules)
              .hasRootCauseMessage("flaky")
              .satisfies(thrown -> log.add(thrown.getClass().getName()));
        });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "delete first",
        "delete second",
        "update first",
        "update second",
        "restage, delete first"
      })
  void clonedHandleStandsForItsFact(String action) {
    same(
        build(
            PAIR
                + "rule lonely when $a : A() not B(x == $a.x) then log.add(\"lonely \" + $a); end"),
        (session, log) -> {
          Fact fact = action.endsWith("first") ? new Fact.A(7, 0) : new Fact.B(7, 0);
          session.insert(fact);
          session.insert(new Fact.A(8, 0));
          session.fireAllRules();
          FactHandle clone =
              (FactHandle) session.execute(KieServices.get().getCommands().newGetFactHandle(fact));
          assertThat(clone).isNotSameAs(session.getFactHandle(fact));
          if (action.contains("restage")) {
            Sessions.restage(session);
          }
          if (action.contains("delete")) {
            session.delete(clone);
          } else {
            fact.setX(1);
            session.update(clone, fact);
          }
          session.fireAllRules();
          LOAD.accept(session, log);
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "$a : A() $b : B(x == $a.x)"})
  void newSessionHasTheRulesThatWereAddedBeforeAnException(String sharedJoin) {
    String failing =
        "rule failing when %s C(Math.floorDiv(id, x) > 0) then log.add(\"failing\"); end"
            .formatted(sharedJoin);
    Function<Settings, List<String>> history =
        settings -> {
          InternalKnowledgeBase base =
              (InternalKnowledgeBase) build(PAIR + rule("any", "$a : C() $b : C()"));
          KieSession live = Corgi.newKieSession(base, settings);
          live.setGlobal("log", new ArrayList<>());
          live.insert(new Fact.C(1, 0));
          live.fireAllRules();
          assertThatThrownBy(() -> base.addPackages(build(APART + failing).getKiePackages()))
              .isInstanceOf(RuntimeException.class);
          BiConsumer<KieSession, List<String>> script =
              (session, log) -> session.insert(new Fact.C(1, 1));
          return settings == Sessions.PHREAK
              ? run(base, settings, script.andThen(LOAD))
              : onCorgi(base, settings, script.andThen(LOAD));
        };
    assertThat(history.apply(Sessions.CORGI))
        .contains("apart A0B1")
        .isEqualTo(history.apply(Sessions.PHREAK));
  }

  @Test
  void sessionThatAListenerMakesHasTheRulesAsTheyAreThen() {
    InternalKnowledgeBase base = (InternalKnowledgeBase) build(PAIR);
    List<List<String>> fired = new ArrayList<>();
    // It is added before CORGI's own listener, and so hears of each change first.
    base.addEventListener(
        new DefaultKieBaseEventListener() {
          @Override
          public void afterRuleAdded(AfterRuleAddedEvent event) {
            fired.add(same(base, LOAD));
          }

          @Override
          public void afterRuleRemoved(AfterRuleRemovedEvent event) {
            fired.add(same(base, LOAD));
          }
        });
    fired.add(same(base, LOAD));
    base.addPackages(build(APART).getKiePackages());
    base.removeRule("twins", "pair");
    assertThat(fired).extracting(List::size).containsExactly(2, 5, 3);
  }

  @Test
  void whatAnApplicationHoldsCanBeCalledByReflection() {
    KieBase base = build(PAIR);
    for (Settings settings : List.of(Sessions.CORGI, Sessions.CORGI.shadow())) {
      run(
          base,
          settings,
          (session, log) -> {
            fill(session, 1);
            List<Object> held =
                new ArrayList<>(
                    List.of(
                        session,
                        session.getAgenda(),
                        ((InternalWorkingMemory) session).getAgenda(),
                        session.getEntryPoint("DEFAULT")));
            session.fireAllRules(held::add);
            assertThat(held).hasSize(5);
            for (Object object : held) {
              for (Method method : object.getClass().getMethods()) {
                assertThat(Modifier.isPublic(method.getDeclaringClass().getModifiers()))
                    .as("the class of %s is public", method)
                    .isTrue();
              }
            }
          });
    }
  }
}
