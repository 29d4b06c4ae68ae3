package dev.corgi.kie.fuzz;

import static dev.corgi.kie.Twins.build;
import static dev.corgi.kie.Twins.rule;
import static dev.corgi.kie.Twins.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Fact;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Twins;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/**
 * An update of a property that a {@code not} does not read hands the matches that its fact blocks
 * to another. Phreak passes over the facts whose own changes wait, which shows in a later order.
 */
class UnwatchedUpdatesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "$a : A() $b : B() not C(x == $b.x)",
        "$a : A() $b : B() not C(x == $b.x, id != $a.id)",
        "$a : A() $b : B() not C(x + 1 > $b.x * 1)"
      })
  void blockedMatchesFireInPhreaksOrder(String conditions) {
    KieBase base = build(rule("r", conditions));
    for (int seed = 0; seed < Integer.getInteger("fuzz.programs", 300); seed++) {
      BiConsumer<KieSession, List<String>> script = script(seed);
      assertThat(Twins.onCorgi(base, script))
          .as("seed %d", seed)
          .isEqualTo(run(base, Sessions.PHREAK, script));
    }
  }

  /** A fact changes once between two firings. More would meet Phreak's faults. */
  private static BiConsumer<KieSession, List<String>> script(int seed) {
    return (session, log) -> {
      Random random = new Random(seed * 7919L);
      Twins.fill(session, 3);
      List<FactHandle> blockers = new ArrayList<>();
      for (int id = 0; id < 7; id++) {
        blockers.add(session.insert(new Fact.C(id, random.nextInt(2))));
      }
      if (seed % 2 == 1) {
        Sessions.restage(session);
      }
      while (!blockers.isEmpty()) {
        session.fireAllRules();
        List<FactHandle> unchanged = new ArrayList<>(blockers);
        for (int i = 0; i < 3 && !unchanged.isEmpty(); i++) {
          FactHandle handle = unchanged.remove(random.nextInt(unchanged.size()));
          switch (random.nextInt(4)) {
            case 0 -> {
              session.delete(handle);
              blockers.remove(handle);
            }
            case 1 -> session.update(handle, session.getObject(handle), "x");
            default -> session.update(handle, session.getObject(handle), "failures");
          }
        }
      }
      session.fireAllRules();
    };
  }
}
