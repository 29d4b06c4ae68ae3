package dev.corgi.kie.internal.line.plan;

import dev.corgi.kie.Fact;
import dev.corgi.kie.Twins;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.event.rule.MatchCancelledEvent;
import org.kie.api.event.rule.MatchCreatedEvent;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/** Small random rules and scripts that every option of Drools can run. */
final class RandomProgram {
  private static final List<String> TESTS =
      List.of(
          "x == $a.x",
          "x != $a.x",
          "id > $a.id",
          "x == $a.x, id <= $a.id",
          "id > 2, x == $a.x",
          "id < $a.id, x == $a.x",
          "x == 1");
  private static final List<String> ENDINGS =
      List.of(
          "",
          "C(%s)",
          "not C(%s)",
          "exists C(%s)",
          "not A(%s)",
          "accumulate(C(%s); $n : count(1); $n > 0)",
          "accumulate(C(%s, $i : id); $n : max($i))",
          "not (C(%s) and B(id == $a.id))");

  private RandomProgram() {}

  /** Each rule has its own salience, because the order of equal ones may follow identity hashes. */
  static String rules(int seed) {
    return joins(seed, ENDINGS)
        + """
        rule derive salience 20 when $a : A(id < 3) B(x == $a.x) then insertLogical("s" + $a.getId()); end
        rule derived salience 21 when $s : String() then log.add($s); end
        query q(int n) $a : A(x == n) $b : B(id > $a.id) end
        """;
  }

  /**
   * Returns rules without a salience, a nested group or a query, in enough partitions for parallel
   * evaluation.
   */
  static String plainRules(int seed) {
    return joins(seed, ENDINGS.subList(0, ENDINGS.size() - 1)).replaceAll("salience \\d+", "")
        + IntStream.range(0, 8)
            .mapToObj(n -> "rule apart%d when String(length == %d) then end\n".formatted(n, n))
            .collect(Collectors.joining());
  }

  private static String joins(int seed, List<String> endings) {
    Random random = new Random(seed);
    StringBuilder rules = new StringBuilder(Twins.HEADER);
    for (int n = 0; n < endings.size(); n++) {
      rules.append(
          "rule r%d salience %d when $a : A() $b : B(%s) %s then log.add(\"r%d \" + $a + $b); end\n"
              .formatted(
                  n,
                  n,
                  TESTS.get((n + seed) % TESTS.size()),
                  endings.get(n).formatted(pick(TESTS, random)),
                  n));
    }
    return rules.toString();
  }

  static List<Fact> facts(Random random, int count) {
    List<Fact> facts = new ArrayList<>();
    for (int id = 0; id < count; id++) {
      facts.add(fact(random, id));
    }
    return facts;
  }

  /** Inserts, updates, deletes, fires and queries, and logs what a listener hears. */
  static void play(int seed, KieSession session, List<String> log, boolean updates) {
    session.addEventListener(
        new DefaultAgendaEventListener() {
          @Override
          public void matchCreated(MatchCreatedEvent event) {
            log.add("created " + event.getMatch().getRule().getName());
          }

          @Override
          public void matchCancelled(MatchCancelledEvent event) {
            log.add("cancelled " + event.getMatch().getRule().getName());
          }
        });
    Random random = new Random(seed);
    List<FactHandle> handles = new ArrayList<>();
    facts(random, 10).forEach(fact -> handles.add(session.insert(fact)));
    for (int id = 10; id < 30; id++) {
      int target = random.nextInt(handles.size());
      switch (random.nextInt(5)) {
        case 0 -> handles.add(session.insert(fact(random, id)));
        case 1 -> session.delete(handles.remove(target));
        case 2 -> {
          Fact fact = (Fact) handles.get(target).getObject();
          if (updates) {
            fact.setX(random.nextInt(3));
            session.update(handles.get(target), fact);
          }
        }
        case 3 -> {
          if (session.getKieBase().getQuery("twins", "q") != null) {
            log.add("rows " + session.getQueryResults("q", random.nextInt(3)).size());
          }
        }
        default -> session.fireAllRules();
      }
    }
    session.fireAllRules();
  }

  private static Fact fact(Random random, int id) {
    int x = random.nextInt(3);
    return id % 3 == 0 ? new Fact.A(id, x) : id % 3 == 1 ? new Fact.B(id, x) : new Fact.C(id, x);
  }

  private static String pick(List<String> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
