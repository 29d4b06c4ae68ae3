package dev.corgi.core.internal.match;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Source;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The facts of one run of a script, and the changes that each pattern has yet to take. */
final class Session {
  final List<Fact> facts = new ArrayList<>();
  private final List<Pending> patterns = new ArrayList<>();

  /**
   * The facts of a type. An update of the last field moves a fact, unless the pattern reads all.
   */
  record Type(int type, boolean watchesAll) implements Source {
    @Override
    public Runnable connect(Object session, Intake intake) {
      Pending pending = new Pending(this, intake);
      ((Session) session).patterns.add(pending);
      return pending;
    }
  }

  private static final class Pending implements Runnable {
    final Type source;
    final Source.Intake intake;
    final Map<Fact, Row> rows = new HashMap<>();
    final Map<Fact, Object> changed = new LinkedHashMap<>();
    final Map<Fact, Object> deleted = new LinkedHashMap<>();

    Pending(Type source, Source.Intake intake) {
      this.source = source;
      this.intake = intake;
    }

    @Override
    public void run() {
      intake.begin();
      deleted.forEach((fact, cause) -> intake.delete(rows.remove(fact), cause));
      changed.forEach(
          (fact, cause) -> {
            if (rows.containsKey(fact)) {
              intake.update(rows.get(fact), cause);
            }
          });
      changed.forEach(
          (fact, cause) -> rows.computeIfAbsent(fact, key -> intake.insert(fact, cause)));
      deleted.clear();
      changed.clear();
    }
  }

  void announce(Fact fact, Object cause, boolean unwatched) {
    for (Pending pattern : patterns) {
      if (pattern.source.type != fact.type) {
        continue;
      } else if (!unwatched || pattern.source.watchesAll) {
        pattern.changed.put(fact, cause);
      } else if (pattern.rows.containsKey(fact)) {
        pattern.intake.touch(pattern.rows.get(fact), Source.Backlog.NONE);
      }
    }
  }

  void delete(Fact fact, Object cause) {
    facts.remove(fact);
    for (Pending pattern : patterns) {
      pattern.changed.remove(fact);
      if (pattern.rows.containsKey(fact)) {
        pattern.deleted.put(fact, cause);
      }
    }
  }
}
