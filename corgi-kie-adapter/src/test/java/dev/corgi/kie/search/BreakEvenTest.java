package dev.corgi.kie.search;

import static dev.corgi.kie.Twins.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.core.internal.match.Matcher;
import dev.corgi.kie.Fact;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import dev.corgi.kie.internal.seam.Fields;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/**
 * A search ends where changes renew most of the rows that it stands for, if those fit the budget.
 */
class BreakEvenTest {
  private static final int EACH = 150;
  private static final String PRODUCT = "$a : A() $b : B()";

  @Test
  void crossProductIsStoredOnceUpdatesHaveRenewedManyRows() {
    assertThat(searchedEarlyAndLate(PRODUCT, Sessions.CORGI)).containsExactly(true, false);
  }

  @Test
  void rowsThatDoNotFitTheBudgetStaySearched() {
    assertThat(searchedEarlyAndLate(PRODUCT, Sessions.corgiWith(Map.of("corgi.budget", "1m"))))
        .containsExactly(true, true);
  }

  @Test
  void productThatALaterPatternNarrowsStaysSearched() {
    assertThat(searchedEarlyAndLate(PRODUCT + " C(id == $a.id, x == $b.id)", Sessions.CORGI))
        .containsExactly(true, true);
  }

  /**
   * Compares with Phreak, and tells whether the rule is searched after one update and after many.
   */
  private static List<Boolean> searchedEarlyAndLate(String conditions, Settings settings) {
    KieBase base = build(rule("r", conditions));
    List<Boolean> searched = new ArrayList<>();
    assertThat(onCorgi(base, settings, updates(session -> searched.add(isSearched(session)))))
        .isEqualTo(run(base, Sessions.PHREAK, updates(session -> {})));
    return searched;
  }

  private static BiConsumer<KieSession, List<String>> updates(Consumer<KieSession> look) {
    return (session, log) -> {
      List<FactHandle> changing = new ArrayList<>();
      for (int id = 0; id < EACH; id++) {
        session.insert(new Fact.A(id, 0));
        changing.add(session.insert(new Fact.B(id, 0)));
        session.insert(new Fact.C(id, id % 3));
      }
      session.fireAllRules();
      for (int change = 0; change < EACH; change++) {
        FactHandle handle = changing.get(change % 3);
        session.update(handle, session.getObject(handle));
        session.fireAllRules();
        if (change == 0 || change == EACH - 1) {
          look.accept(session);
        }
      }
    };
  }

  private static boolean isSearched(KieSession session) {
    Map<?, ?> runs = (Map<?, ?>) Fields.find(Fields.find(session, "engine"), "runs");
    return ((Matcher) Fields.find(runs.values().iterator().next(), "matcher")).isSearched();
  }
}
