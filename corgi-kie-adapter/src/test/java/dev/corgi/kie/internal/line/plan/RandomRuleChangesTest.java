package dev.corgi.kie.internal.line.plan;

import static dev.corgi.kie.Twins.build;
import static dev.corgi.kie.Twins.rule;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Corgi;
import dev.corgi.kie.Fact;
import dev.corgi.kie.Recorded;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.drools.kiesession.rulebase.KnowledgeBaseFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kie.api.definition.KiePackage;
import org.kie.api.runtime.KieSession;

/**
 * Rules that share patterns come and go at random, with changes staged and matches pending. Drools
 * splits and merges its segments for that, and each line in its own way.
 */
class RandomRuleChangesTest {
  private static final List<String> CONDITIONS =
      List.of(
          "$a : A() $b : B(x == $a.x)",
          "$a : A() $b : B(x == $a.x) C(x == $b.x)",
          "$a : A() $b : B(x == $a.x) not C(x == $a.x)",
          "$a : A() $b : B(id < $a.id)",
          "$a : A() $b : C(x == $a.x) exists B(x == $b.x)",
          "$a : A() not (B(x == $a.x) and C(x == $a.x)) $b : C(id > $a.id)",
          "$a : B() accumulate(A(x == $a.x); $b : count())",
          "$a : B() $b : C(x != $a.x)",
          "$a : C() $b : A(x == $a.x)");

  private static final List<Collection<KiePackage>> RULES = new ArrayList<>();

  private enum Kind {
    TOGGLE_RULE,
    FLUSH,
    FIRE,
    INSERT,
    DELETE,
    UPDATE
  }

  /** Its numbers pick a rule or a fact, and a value. */
  private record Step(Kind kind, int target, int x) {}

  @BeforeAll
  static void compile() {
    for (int i = 0; i < CONDITIONS.size(); i++) {
      RULES.add(build(rule("r" + i, CONDITIONS.get(i))).getKiePackages());
    }
  }

  @Test
  void fireAsOnPhreak() {
    int histories = Integer.getInteger("changes.histories", 30);
    List<String> failures = new ArrayList<>();
    int compared = 0;
    for (int seed = 0; seed < histories; seed++) {
      List<Step> history = history(new Random(seed));
      if (onStock(history) != null) {
        compared++;
        if (difference(history) != null && failures.size() < 3) {
          List<Step> small = shrink(history);
          failures.add("seed " + seed + ", " + small + ": " + difference(small));
        }
      }
    }

    assertThat(failures).isEmpty();
    assertThat(compared).isGreaterThan(histories / 2);
  }

  /** Stock Drools loses matches in some histories, and there an alarm is right. */
  @Test
  void shadowRaisesNoFalseAlarm(@TempDir Path folder) {
    for (int seed = 0; seed < Integer.getInteger("changes.histories", 30); seed++) {
      List<Step> history = history(new Random(seed));
      List<String> stock = onStock(history);
      if (apart(history).equals(stock)) {
        assertThat(live(history, Recorded.shadow(folder))).isEqualTo(stock);
        assertThat(Recorded.in(folder).alarms()).as("seed %d", seed).isEmpty();
      }
    }
    assertThat(Recorded.in(folder).sum("compared")).isGreaterThan(100);
  }

  private static List<Step> history(Random random) {
    int[] weights = {3, 1, 2, 6, 1, 2};
    List<Kind> kinds = new ArrayList<>();
    for (Kind kind : Kind.values()) {
      kinds.addAll(Collections.nCopies(weights[kind.ordinal()], kind));
    }
    return Stream.generate(
            () ->
                new Step(
                    kinds.get(random.nextInt(kinds.size())),
                    random.nextInt(RULES.size()),
                    random.nextInt(3)))
        .limit(60)
        .toList();
  }

  private static List<Step> shrink(List<Step> history) {
    for (int i = history.size() - 1; i >= 0; i--) {
      List<Step> shorter = new ArrayList<>(history);
      shorter.remove(i);
      history = difference(shorter) != null ? shorter : history;
    }
    return history;
  }

  /** Returns null if stock Drools fails. */
  private static List<String> onStock(List<Step> history) {
    try {
      return live(history, Sessions.PHREAK);
    } catch (RuntimeException e) {
      return null;
    }
  }

  private static String difference(List<Step> history) {
    List<String> expected = onStock(history);
    try {
      List<String> actual = live(history, Sessions.VERIFIED);
      return expected == null || actual.equals(expected) || actual.equals(apart(history))
          ? null
          : "Phreak " + expected + ", CORGI " + actual;
    } catch (RuntimeException | AssertionError e) {
      return expected == null
          ? null
          : e.toString().replace("\n", " ") + " at " + e.getStackTrace()[0];
    }
  }

  /** Returns what each firing fired, sorted. */
  private static List<String> live(List<Step> history, Settings settings) {
    InternalKnowledgeBase base = baseOf(0);
    KieSession session = Corgi.newKieSession(base, settings);
    try {
      List<String> rounds =
          play(
              history,
              List.of(session),
              (rule, facts) -> {
                if (base.getRule("twins", "r" + rule) == null) {
                  base.addPackages(RULES.get(rule));
                } else {
                  base.removeRule("twins", "r" + rule);
                }
              });
      if (settings == Sessions.VERIFIED) {
        Sessions.assertPhreakIsEmpty(session);
      }
      return rounds;
    } finally {
      session.dispose();
    }
  }

  /**
   * Gives each rule a KieBase of its own, on Phreak. Drools 8 and 9 can lose matches when they
   * rearrange segments, and this shows what they should have fired.
   */
  private static List<String> apart(List<Step> history) {
    Map<Integer, KieSession> sessions = new HashMap<>();
    BiConsumer<Integer, List<Fact>> toggle =
        (rule, facts) -> {
          if (sessions.remove(rule) == null) {
            sessions.put(rule, Corgi.newKieSession(baseOf(rule), Sessions.PHREAK));
            facts.forEach(sessions.get(rule)::insert);
          }
        };
    toggle.accept(0, List.of());
    return play(history, sessions.values(), toggle);
  }

  private static InternalKnowledgeBase baseOf(int rule) {
    InternalKnowledgeBase base = KnowledgeBaseFactory.newKnowledgeBase();
    base.addPackages(RULES.get(rule));
    return base;
  }

  private static List<String> play(
      List<Step> history, Collection<KieSession> sessions, BiConsumer<Integer, List<Fact>> toggle) {
    List<String> rounds = new ArrayList<>();
    List<Fact> facts = new ArrayList<>();
    int id = 0;
    for (Step step : history) {
      Fact fact = facts.isEmpty() ? null : facts.get(step.target % facts.size());
      switch (fact == null && step.kind.compareTo(Kind.INSERT) > 0 ? Kind.INSERT : step.kind) {
        case TOGGLE_RULE -> toggle.accept(step.target, facts);
        case FLUSH -> sessions.forEach(session -> session.fireAllRules(0));
        case FIRE -> rounds.add(fire(sessions));
        case INSERT -> {
          id++;
          Fact made =
              List.of(new Fact.A(id, step.x), new Fact.B(id, step.x), new Fact.C(id, step.x))
                  .get(step.target % 3);
          facts.add(made);
          sessions.forEach(session -> session.insert(made));
        }
        case DELETE -> {
          facts.remove(fact);
          sessions.forEach(session -> session.delete(session.getFactHandle(fact)));
        }
        case UPDATE -> {
          fact.setX(step.x);
          sessions.forEach(session -> session.update(session.getFactHandle(fact), fact));
        }
      }
    }
    rounds.add(fire(sessions));
    return rounds;
  }

  private static String fire(Collection<KieSession> sessions) {
    List<String> log = new ArrayList<>();
    for (KieSession session : sessions) {
      session.setGlobal("log", log);
      session.fireAllRules();
    }
    return log.stream().sorted().toList().toString();
  }
}
