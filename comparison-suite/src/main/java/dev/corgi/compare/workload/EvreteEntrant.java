package dev.corgi.compare.workload;

import dev.corgi.compare.fork.Meter;
import java.util.List;
import java.util.function.Predicate;
import org.evrete.Configuration;
import org.evrete.KnowledgeService;
import org.evrete.api.Knowledge;
import org.evrete.api.StatefulSession;
import org.evrete.api.builders.LhsBuilder;
import org.jspecify.annotations.Nullable;

/** Evrete, a RETE in Java, on one thread. It cannot stop at the first match. */
final class EvreteEntrant implements Entrant {
  private final Knowledge knowledge;
  private final List<Object> facts;
  private @Nullable Digest digest;

  EvreteEntrant(Valentine rule, List<Object> facts) {
    this.facts = facts;
    Configuration configuration = new Configuration().set("evrete.core.parallelism", "1");
    LhsBuilder<Knowledge> conditions =
        new KnowledgeService(configuration)
            .newKnowledge()
            .builder()
            .newRule(Valentine.RULE)
            .getLhs();
    List<String> names = rule.variables().stream().map(variable -> "$" + variable.name()).toList();
    rule.variables()
        .forEach(variable -> conditions.addFact("$" + variable.name(), variable.type()));
    for (Valentine.Variable variable : rule.variables()) {
      for (Valentine.Test test : variable.tests()) {
        String own = "$" + variable.name() + "." + test.field();
        conditions.where(
            predicate(test),
            test.other() == null
                ? new String[] {own}
                : new String[] {own, "$" + test.other() + "." + test.otherField()});
      }
    }
    knowledge =
        conditions
            .execute(
                match -> {
                  if (digest != null) {
                    digest.add(names.stream().map(match::getObject).toList(), Valentine.RULE);
                  }
                })
            .build();
  }

  private static Predicate<Object[]> predicate(Valentine.Test test) {
    if (test.other() == null) {
      return values -> values[0].equals(test.otherField());
    }
    return switch (test.operator()) {
      case "==" -> values -> values[0].equals(values[1]);
      case "!=" -> values -> !values[0].equals(values[1]);
      default -> values -> (Integer) values[0] > (Integer) values[1];
    };
  }

  private StatefulSession run() {
    StatefulSession session = knowledge.newStatefulSession();
    session.insert(facts);
    session.fire();
    return session;
  }

  @Override
  public ValentineCase.Fired check() {
    Digest fired = new Digest();
    digest = fired;
    run().close();
    digest = null;
    return new ValentineCase.Fired(fired.unordered(), "");
  }

  @Override
  public Meter.Cost measure(long warmUpMillis) {
    return Meter.cost(
        () -> this::run, StatefulSession::close, warmUpMillis, ValentineCase.MEASURE_MILLIS);
  }
}
