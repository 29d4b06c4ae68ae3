package dev.corgi.kie.internal.line.condition;

import static dev.corgi.kie.Twins.build;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Sessions;
import dev.corgi.kie.Twins;
import java.sql.Timestamp;
import java.util.Date;
import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.kie.api.KieBase;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.event.rule.MatchCancelledEvent;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/** Orders that follow from the hash tables in which Phreak keeps values and keys. */
public class StoredOrderTest {
  /** A fact with any value. */
  public static final class Holder {
    private final String name;
    private Object value;

    Holder(String name, Object value) {
      this.name = name;
      this.value = value;
    }

    public String getName() {
      return name;
    }

    public List<?> getValues() {
      return (List<?>) value;
    }

    public Date getDay() {
      return (Date) value;
    }
  }

  private static final String IMPORT =
      "import dev.corgi.kie.internal.line.condition.StoredOrderTest.Holder;\n";
  private static final String SAME_DAY =
      """
      rule r when $a : Holder(name == "a") $b : Holder(name != "a", day == $a.day)
      then log.add($b.getName()); end
      """;

  private static List<String> same(KieBase base, BiConsumer<KieSession, List<String>> script) {
    List<String> log = Twins.run(base, Sessions.PHREAK, script);
    assertThat(Twins.onCorgi(base, Sessions.CORGI, script)).isEqualTo(log);
    return log;
  }

  @Test
  void valuesOfAFromAreCancelledInPhreaksOrder() {
    KieBase base =
        build(
            IMPORT
                + "rule r when $h : Holder() Integer(this < $h.values.size() * 2) from $h.values"
                + " then end");
    List<String> cancelled =
        same(
            base,
            (session, log) -> {
              session.addEventListener(
                  new DefaultAgendaEventListener() {
                    @Override
                    public void matchCancelled(MatchCancelledEvent event) {
                      log.add(event.getMatch().getObjects().get(1).toString());
                    }
                  });
              Holder holder = new Holder("h", List.of(9, 5, 3, 7, 2, 1));
              FactHandle handle = session.insert(holder);
              session.fireAllRules(1);
              holder.value = List.of(7, 1, 2);
              session.update(handle, holder);
              session.fireAllRules(1);
              holder.value = List.of(9, 5, 3, 7, 2, 1);
              session.update(handle, holder);
              session.fireAllRules(1);
              holder.value = List.of(1, 2);
              session.update(handle, holder);
              session.fireAllRules(1);
              session.delete(handle);
              session.fireAllRules();
            });
    assertThat(cancelled).hasSizeGreaterThan(3).contains("7");
  }

  @Test
  void updatedTimestampStaysAmongTheDatesThatItWasFiledWith() {
    List<String> fired =
        same(
            build(IMPORT + SAME_DAY),
            (session, log) -> {
              session.insert(new Holder("date", new Date(0)));
              Holder changed = new Holder("changed", new Date(0));
              FactHandle handle = session.insert(changed);
              session.insert(new Holder("a", new Date(1000)));
              session.fireAllRules();
              changed.value = new Timestamp(0);
              session.update(handle, changed);
              session.insert(new Holder("a", new Date(0)));
              session.fireAllRules();
            });
    assertThat(fired).containsExactlyInAnyOrder("date", "changed");
  }

  @Test
  void dateFindsTheSameOfTwoBucketsAfterTheTableHasGrown() {
    List<String> fired =
        same(
            build(IMPORT + SAME_DAY),
            (session, log) -> {
              session.insert(new Holder("a", new Date(-1000)));
              session.insert(new Holder("date", new Date(0)));
              session.fireAllRules();
              session.insert(new Holder("stamp", new Timestamp(0)));
              session.fireAllRules();
              for (int day = 1; day < 6; day++) {
                session.insert(new Holder("other", new Date(1000L * day)));
              }
              session.insert(new Holder("a", new Date(0)));
              session.fireAllRules();
            });
    assertThat(fired).containsExactly("stamp");
  }
}
