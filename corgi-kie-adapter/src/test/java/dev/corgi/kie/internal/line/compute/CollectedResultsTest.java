package dev.corgi.kie.internal.line.compute;

import static dev.corgi.kie.Twins.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Compiler;
import dev.corgi.kie.Fact;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Twins;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.drools.core.common.InternalFactHandle;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.event.rule.BeforeMatchFiredEvent;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/** A collected result is shared, reused or changed afterwards only where Phreak does so. */
class CollectedResultsTest {
  @Test
  void listThatShrinksAsItsRulePassesTheLookaheadFiresAgain() {
    KieBase base =
        Twins.build(Twins.rule("r", "$a : A() $b : java.util.List() from collect(B(x == $a.x))"));
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          Fact moved = new Fact.B(0, 1);
          Stream.of(new Fact.A(1, 1), new Fact.A(2, 2), moved).forEach(session::insert);
          session.fireAllRules();
          session.delete(session.getFactHandle(moved));
          IntStream.range(1, 20).forEach(id -> session.insert(new Fact.B(id, 2)));
          session.fireAllRules();
          log.replaceAll(line -> line.replaceAll("B[1-9]\\d?", "B"));
          log.sort(null);
        };
    assertThat(Twins.run(base, Sessions.CORGI.lookahead(1), script))
        .contains("r A1[]")
        .isEqualTo(Twins.run(base, Sessions.PHREAK, script));
  }

  @ParameterizedTest
  @ValueSource(strings = {"C($x : x == $a.id)", "$c : C($x : x == $a.id) and A(id == $c.x)"})
  void resultThatLosesAMemberAsItsRulePassesTheLookaheadFiresAgain(String members) {
    KieBase base =
        Twins.build(
            Twins.rule(
                "r", "$a : A() $b : B(x == $a.x) accumulate(%s; max($x))".formatted(members)));
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          Stream.of(new Fact.A(1, 1), new Fact.A(2, 2), new Fact.B(0, 1), new Fact.C(0, 1))
              .forEach(session::insert);
          FactHandle lost = session.insert(new Fact.C(1, 1));
          session.fireAllRules();
          session.delete(lost);
          IntStream.range(1, 20).forEach(id -> session.insert(new Fact.B(id, 2)));
          session.fireAllRules();
        };
    assertThat(Twins.run(base, Sessions.CORGI.lookahead(1), script))
        .containsExactly("r A1B0", "r A1B0")
        .isEqualTo(Twins.run(base, Sessions.PHREAK, script));
  }

  static Stream<Arguments> collectors() {
    return Stream.of(
            "$all : java.util.List() from collect(C(x == $a.x))",
            "$all : java.util.Set() from collect(C(x == $a.x))",
            "accumulate($c : C(x == $a.x); $all : collectList($c))",
            "accumulate($c : C(x == $a.x); $all : collectSet($c))")
        .flatMap(
            collector ->
                Arrays.stream(Compiler.values())
                    .map(
                        compiler ->
                            Arguments.of(
                                Named.of(
                                    compiler + " " + collector,
                                    compiler.build(
                                        HEADER
                                            + "rule gather when $a : A() $b : B() "
                                            + collector
                                            + " then log.add(\"\" + $a + $b); end")))));
  }

  @ParameterizedTest
  @MethodSource("collectors")
  void keptResultOutlivesItsMatch(KieBase base) {
    List<String> log =
        keeping(
            base,
            (session, members) -> {
              List.copyOf(session.getFactHandles(Fact.B.class::isInstance))
                  .forEach(handle -> session.delete((FactHandle) handle));
              members.forEach(session::delete);
              session.insert(new Fact.B(9, 0));
            });
    assertThat(log).contains("kept [C0, C2, C4]");
  }

  @ParameterizedTest
  @MethodSource("collectors")
  void keptResultFollowsLaterChangesAsOnPhreak(KieBase base) {
    List<String> log =
        keeping(
            base,
            (session, members) -> {
              session.delete(members.get(0));
              session.insert(new Fact.C(8, 0));
            });
    assertThat(log).contains("kept [C2, C4, C8]");
  }

  @ParameterizedTest
  @MethodSource("collectors")
  void eachMatchHasAResultOfItsOwn(KieBase base) {
    List<String> fired =
        sameUnverified(
            base,
            (session, log) -> {
              onResult(
                  session,
                  result -> {
                    log.add("gets " + result.size());
                    try {
                      result.clear();
                    } catch (UnsupportedOperationException readOnly) {
                      log.add("cannot be cleared");
                    }
                  });
              populate(session);
              session.fireAllRules();
            });
    assertThat(fired).filteredOn(line -> line.startsWith("gets")).hasSize(4).containsOnly("gets 3");
  }

  /** The ids themselves differ from Phreak's, as the known differences say. */
  @Test
  void handlesOfResultsHaveIdsOfTheirOwn() {
    KieBase base =
        build(
            "rule each when $a : A() $all : java.util.List() from collect(C(x == $a.x))"
                + " $c : C() from $all then end");
    List<String> fired =
        same(
            base,
            (session, log) -> {
              session.addEventListener(
                  new DefaultAgendaEventListener() {
                    @Override
                    public void beforeMatchFired(BeforeMatchFiredEvent event) {
                      log.add(
                          event.getMatch().getFactHandles().stream()
                                  .map(handle -> ((InternalFactHandle) handle).getId())
                                  .distinct()
                                  .count()
                              + " ids");
                    }
                  });
              populate(session);
              session.fireAllRules();
            });
    assertThat(fired).hasSize(6).containsOnly("3 ids");
  }

  /** Keeps each result, and logs what all of them hold after a change and another firing. */
  private static List<String> keeping(
      KieBase base, BiConsumer<KieSession, List<FactHandle>> change) {
    return sameUnverified(
        base,
        (session, log) -> {
          List<Collection<?>> kept = new ArrayList<>();
          onResult(session, kept::add);
          List<FactHandle> members = populate(session);
          session.fireAllRules();
          change.accept(session, members);
          session.fireAllRules();
          kept.forEach(
              result -> log.add("kept " + result.stream().map(String::valueOf).sorted().toList()));
        });
  }

  private static void onResult(KieSession session, Consumer<Collection<?>> action) {
    session.addEventListener(
        new DefaultAgendaEventListener() {
          @Override
          public void beforeMatchFired(BeforeMatchFiredEvent event) {
            action.accept((Collection<?>) event.getMatch().getDeclarationValue("$all"));
          }
        });
  }

  /** Inserts two As, two Bs and three Cs for each A, and returns the Cs. */
  private static List<FactHandle> populate(KieSession session) {
    fill(session, 2);
    return IntStream.range(0, 6).mapToObj(id -> session.insert(new Fact.C(id, id % 2))).toList();
  }
}
