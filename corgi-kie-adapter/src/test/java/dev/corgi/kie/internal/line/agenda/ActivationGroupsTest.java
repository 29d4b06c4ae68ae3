package dev.corgi.kie.internal.line.agenda;

import static dev.corgi.kie.Twins.build;
import static dev.corgi.kie.Twins.same;
import static dev.corgi.kie.Twins.searched;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Fact;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/** An activation group cancels only the matches that have joined it. */
class ActivationGroupsTest {

  @Test
  void rankedMatchesThatAnUpdateBringsBackOutliveTheNextCancellation() {
    KieBase base =
        build(
            """
            rule pick salience($id + 1) activation-group "g" when $a : A($id : id) $b : B(x == $a.x)
            then
              log.add("" + $a + $b);
            end
            """);
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          List<Fact> facts = new ArrayList<>();
          for (int id = 0; id < 40; id++) {
            facts.add(new Fact.A(id, id / 20));
          }
          Fact partner = new Fact.B(1, 1);
          facts.addAll(List.of(new Fact.B(0, 0), partner));
          facts.forEach(session::insert);
          Consumer<Fact> update = fact -> session.update(session.getFactHandle(fact), fact);
          session.fireAllRules();
          session.insert(new Fact.A(50, 1));
          update.accept(facts.get(39));
          session.fireAllRules(1);
          update.accept(facts.get(0));
          update.accept(partner);
          session.fireAllRules();
        };

    List<String> expected = same(base, script);

    assertThat(expected).hasSizeGreaterThan(2);
    assertThat(searched(base, script)).isEqualTo(expected);
  }
}
