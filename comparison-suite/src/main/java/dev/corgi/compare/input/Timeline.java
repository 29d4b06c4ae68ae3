package dev.corgi.compare.input;

import dev.corgi.compare.fork.BadInput;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Date;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.drools.base.rule.TypeDeclaration;
import org.drools.core.impl.InternalRuleBase;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.conf.EventProcessingOption;
import org.kie.api.runtime.KieSession;
import org.kie.api.time.SessionPseudoClock;

/** The facts from files, with the events among them in the order of their timestamps. */
final class Timeline {
  private record Event(long millis, Object fact) {}

  private final InternalRuleBase rules;
  private final List<Object> facts = new ArrayList<>();
  private final List<Event> events = new ArrayList<>();

  /** Sorts the facts. Only in stream mode does the clock matter, so only there are any events. */
  Timeline(KieBase base, List<Object> all) {
    rules = (InternalRuleBase) base;
    boolean stream =
        rules.getRuleBaseConfiguration().getEventProcessingMode() == EventProcessingOption.STREAM;
    for (Object fact : all) {
      TypeDeclaration type = stream ? rules.getTypeDeclaration(fact.getClass()) : null;
      if (type == null || type.getTimestampExtractor() == null) {
        facts.add(fact);
      } else {
        events.add(new Event(millis(type.getTimestampExtractor().getValue(fact), fact), fact));
      }
    }
    events.sort(Comparator.comparingLong(Event::millis));
  }

  @SuppressWarnings("JavaUtilDate") // It is the user's.
  private static long millis(@Nullable Object stamp, Object fact) {
    if (stamp instanceof Number number) {
      return number.longValue();
    } else if (stamp instanceof Date date) {
      return date.getTime();
    } else if (stamp instanceof LocalDate day) {
      return millis(day.atStartOfDay(), fact);
    } else if (stamp instanceof LocalDateTime time) {
      return millis(time.atZone(ZoneId.systemDefault()), fact);
    } else if (stamp instanceof TemporalAccessor time) {
      return Instant.from(time).toEpochMilli();
    }
    throw new BadInput(
        "An event of type "
            + fact.getClass().getSimpleName()
            + " has the timestamp "
            + stamp
            + ". Give each event a time.");
  }

  /** Returns the types that have a timestamp which no clock follows, as in cloud mode. */
  List<String> untimedTypes() {
    return facts.stream()
        .map(Object::getClass)
        .distinct()
        .filter(
            type -> {
              TypeDeclaration declaration = rules.getTypeDeclaration(type);
              return declaration != null && declaration.getTimestampExtractor() != null;
            })
        .map(Class::getSimpleName)
        .toList();
  }

  boolean hasEvents() {
    return !events.isEmpty();
  }

  /**
   * Inserts the plain facts, and then each event at its time.
   *
   * @param between runs after each event, and before it for what has fallen due meanwhile
   */
  void play(KieSession session, Runnable between) {
    facts.forEach(session::insert);
    for (Event event : events) {
      SessionPseudoClock clock = session.getSessionClock();
      long ahead = event.millis - clock.getCurrentTime();
      if (ahead > 0) {
        clock.advanceTime(ahead, TimeUnit.MILLISECONDS);
        between.run();
      }
      session.insert(event.fact);
      between.run();
    }
  }
}
