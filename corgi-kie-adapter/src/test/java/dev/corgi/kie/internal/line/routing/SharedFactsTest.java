package dev.corgi.kie.internal.line.routing;

import static dev.corgi.kie.Twins.build;
import static dev.corgi.kie.Twins.rule;
import static dev.corgi.kie.Twins.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Compiler;
import dev.corgi.kie.Corgi;
import dev.corgi.kie.Fact;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import dev.corgi.kie.Twins;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.drools.core.common.InternalFactHandle;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.conf.KieBaseMutabilityOption;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.KieSessionConfiguration;
import org.kie.api.runtime.conf.KeepReferenceOption;
import org.kie.api.runtime.rule.FactHandle;

/** Many rules over the same facts, which reach them without Drools' tuples. */
class SharedFactsTest {
  private static final List<String> FIRSTS =
      List.of(
          "A(kind == %d)", "A(band == %d)", "A(id > 2%d)", "A(id == %d)", "B(kind == %d, x < 9)");
  private static final List<String> SECONDS =
      List.of(
          "$b : B(x == $a.id)",
          "$b : B(x == $a.x)",
          "$b : B(x == $a.id, band > 1)",
          "$b : B(kind == $a.kind, id > 70)",
          "$b : dev.corgi.kie.Fact(x == $a.id)",
          "$b : C() not B(x == $a.id)",
          "$b : C() exists B(x == $a.x)",
          "$b : B(x == $a.id) not C()",
          "$b : ?B(x == $a.id)",
          "$b : Long(this >= -%d) from accumulate(B(x == $a.id), count(1))");

  /** The order in which eager rules were queued decides which group ends up in focus. */
  private static final List<String> ATTRIBUTES =
      List.of(
          "",
          "",
          "salience 1",
          "no-loop",
          "agenda-group \"g%d\" auto-focus",
          "@matcher(\"phreak\") no-loop");

  private static final Settings DEFERRING =
      Sessions.corgiWith(Map.of("corgi.internal.tuning", "large"));

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5})
  void fireAsPhreakAndInItsOrder(int seed) {
    KieBase base = Compiler.values()[seed % 2].build(Twins.HEADER + rules(new Random(seed)));
    for (int script = 0; script < 4; script++) {
      List<String> expected = run(base, Sessions.PHREAK, edits(script, -1));
      assertThat(expected).hasSizeGreaterThan(200);
      assertThat(run(base, Sessions.CORGI, edits(script, -1))).isEqualTo(expected);
      assertThat(run(base, DEFERRING, edits(script, -1))).isEqualTo(expected);
      assertThat(run(base, DEFERRING, edits(script, 1 + 9 * script))).isEqualTo(expected);
    }
  }

  private static String rules(Random random) {
    StringBuilder rules = new StringBuilder();
    for (int i = 0; i < 24; ) {
      String second = SECONDS.get(random.nextInt(SECONDS.size()));
      for (int alike = random.nextInt(4); alike >= 0; alike--, i++) {
        String attributes = ATTRIBUTES.get(random.nextInt(ATTRIBUTES.size())).formatted(i);
        // A rule on Phreak must share no join, or it would take others with it.
        String first =
            attributes.startsWith("@")
                ? "A(id < 3, id != -%d)".formatted(i)
                : FIRSTS.get(random.nextInt(FIRSTS.size())).formatted(random.nextInt(5));
        rules.append(
            rule("r" + i, "$a : " + first + " " + second.formatted(i))
                .replace(" when ", " " + attributes + " when "));
      }
    }
    return rules + "rule alone no-loop when $b : B(band == 2) then log.add(\"alone \" + $b); end";
  }

  /** Fires only some matches at times, so that the rules are at different points of the changes. */
  private static BiConsumer<KieSession, List<String>> edits(int seed, int restageAt) {
    return (session, log) -> {
      Random random = new Random(seed);
      List<Fact> facts = new ArrayList<>();
      for (int id = 0; id < 100; id++) {
        facts.add(
            id < 2
                ? new Fact.C(id, id)
                : id < 28
                    ? new Fact.A(id - 2, random.nextInt(26))
                    : new Fact.B(id, random.nextInt(26)));
      }
      facts.forEach(session::insert);
      for (int round = 0; round < 40; round++) {
        if (round == restageAt) {
          Sessions.restage(session);
        }
        session.fireAllRules(random.nextInt(3) == 0 ? -1 : random.nextInt(6));
        log.add("round " + round);
        for (int n = random.nextInt(8); n > 0; n--) {
          edit(session, facts.get(random.nextInt(n == 3 ? 4 : facts.size())), random);
        }
      }
      session.fireAllRules();
    };
  }

  private static void edit(KieSession session, Fact fact, Random random) {
    FactHandle handle = session.getFactHandle(fact);
    int choice = random.nextInt(5);
    if (handle == null) {
      session.insert(fact);
    } else if (choice == 0) {
      session.delete(handle);
    } else if (choice == 1) {
      session.update(handle, fact, "kind");
    } else {
      fact.setX(random.nextInt(26));
      session.update(handle, fact, "x", "band");
    }
  }

  @Test
  void getTuplesOnlyWhenSomebodyLooks() {
    String rules =
        IntStream.range(0, 5)
            .mapToObj(i -> rule("r" + i, "$a : A(id == %d) $b : B(x == $a.id)".formatted(i)))
            .collect(Collectors.joining());
    run(
        build(rules),
        Sessions.CORGI,
        (session, log) -> {
          InternalFactHandle handle = (InternalFactHandle) session.insert(new Fact.B(0, 3));
          InternalFactHandle first = (InternalFactHandle) session.insert(new Fact.A(3, 0));
          session.fireAllRules();
          assertThat(tuple(handle, "getFirstRightTuple")).isNull();
          assertThat(tuple(first, "getFirstLeftTuple")).isNull();
          List<Object> tuples = new ArrayList<>();
          first.forEachLeftTuple(into(tuples));
          handle.forEachRightTuple(into(tuples));
          assertThat(tuples).hasSize(6);
          session.update(handle, handle.getObject());
          session.fireAllRules();
          assertThat(log).containsExactly("r3 A3B0", "r3 A3B0");
        });
  }

  // The class of a tuple differs between versions of Drools, so these two do not name it.

  private static Object tuple(InternalFactHandle handle, String getter) {
    try {
      return InternalFactHandle.class.getMethod(getter).invoke(handle);
    } catch (ReflectiveOperationException e) {
      throw new AssertionError(e);
    }
  }

  private static <T> Consumer<T> into(List<Object> tuples) {
    return tuples::add;
  }

  @Test
  void keepTheKeysThatTheyHadWhileTheyWait() {
    Twins.sameUnverified(
        build(rule("r", "$a : A() $b : B(x == $a.x)")),
        (session, log) -> {
          List<Fact> facts =
              IntStream.range(0, 100).<Fact>mapToObj(id -> new Fact.B(id, id / 2)).toList();
          facts.forEach(session::insert);
          session.insert(new Fact.A(0, 0));
          session.fireAllRules();
          facts.get(20).setX(11);
          session.insert(new Fact.A(1, 10));
          session.insert(new Fact.A(2, 11));
          session.fireAllRules();
        });
  }

  @Test
  void mayChangeTheirClass() {
    Twins.same(
        build(rule("b", "$a : A() $b : B(x == $a.x)") + rule("c", "$a : A() $b : C(x == $a.x)")),
        (session, log) -> {
          session.insert(new Fact.A(0, 0));
          FactHandle handle = session.insert(new Fact.B(1, 0));
          session.fireAllRules();
          session.update(handle, new Fact.C(2, 0));
          session.fireAllRules();
          session.update(handle, "no rule has this type");
          session.insert(new Fact.A(3, 0));
          session.fireAllRules();
        });
  }

  @Test
  void areDroppedByAnImmutableKieBaseIfNoPatternWantsThem() {
    Twins.same(
        build(rule("r", "$a : A(x == 0) $b : B(x == $a.x)"), KieBaseMutabilityOption.DISABLED),
        (session, log) -> {
          Twins.fill(session, 4);
          session.fireAllRules();
          log.add(session.getFactCount() + " facts");
        });
  }

  @Test
  void reachARuleThatIsAddedBehindTheBackOfTheirSession() {
    List<List<String>> logs = new ArrayList<>();
    for (Settings settings : List.of(Sessions.PHREAK, Sessions.CORGI)) {
      KieBase base = build(Twins.PAIR);
      KieSessionConfiguration unlisted = KieServices.get().newKieSessionConfiguration();
      unlisted.setOption(KeepReferenceOption.NO);
      KieSession session = Corgi.with(settings, () -> base.newKieSession(unlisted, null));
      List<String> log = new ArrayList<>();
      session.setGlobal("log", log);
      Twins.fill(session, 1);
      session.fireAllRules();
      ((InternalKnowledgeBase) base)
          .addPackages(build(rule("late", "$a : C() $b : B(id == $a.id)")).getKiePackages());
      session.insert(new Fact.B(7, 7));
      session.insert(new Fact.C(7, 7));
      session.fireAllRules();
      logs.add(log);
    }
    assertThat(logs.get(1)).contains("late C7B7").isEqualTo(logs.get(0));
  }
}
