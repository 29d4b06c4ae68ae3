package dev.corgi.kie.fuzz;

import static java.util.Objects.requireNonNull;

import dev.corgi.kie.Corgi;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.drools.base.InitialFact;
import org.kie.api.KieBase;
import org.kie.api.event.rule.BeforeMatchFiredEvent;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.event.rule.MatchCancelledEvent;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.AgendaGroup;
import org.kie.api.runtime.rule.FactHandle;
import org.kie.api.runtime.rule.Match;
import org.kie.api.runtime.rule.QueryResults;

/** One run of a program's script on one matcher. */
final class Execution {
  /** Keeps the few programs with very many matches from taking most of the time. */
  private static final int MAX_FIRINGS = 3000;

  final Tracker tracker;

  /** The matches that were pending when the run was stopped, sorted. */
  final List<String> pending = new ArrayList<>();

  private final Map<String, List<Object>> factsAtEnd = new HashMap<>();
  private final Program program;
  private final KieSession session;
  private final int stopAt;
  private final List<Item> facts = new ArrayList<>();
  private int nextId;

  /** Runs a script; once the log has {@code stopAt} lines, lists the pending matches instead. */
  Execution(Program program, KieBase base, Settings settings, int stopAt, boolean listens) {
    this.program = program;
    this.stopAt = stopAt;
    tracker = new Tracker(program.acts(), program.range());
    session = Corgi.newKieSession(base, settings);
    try {
      session.setGlobal("t", tracker);
      session.addEventListener(
          new DefaultAgendaEventListener() {
            @Override
            public void beforeMatchFired(BeforeMatchFiredEvent event) {
              tracker.match = factsOf(event.getMatch());
            }
          });
      if (listens) {
        session.addEventListener(
            new DefaultAgendaEventListener() {
              @Override
              public void matchCancelled(MatchCancelledEvent event) {
                requireNonNull(event.getMatch().getObjects());
              }
            });
      }
      for (Program.Op op : program.script()) {
        tracker.log.add("- " + op.kind());
        apply(op);
        if (tracker.log.size() >= stopAt || tracker.firings > MAX_FIRINGS) {
          break;
        }
      }
      session
          .getEntryPoints()
          .forEach(
              entry -> factsAtEnd.put(entry.getEntryPointId(), List.copyOf(entry.getObjects())));
      if (settings != Sessions.PHREAK) {
        Sessions.assertPhreakIsEmpty(session);
      }
    } finally {
      session.dispose();
    }
    Collections.sort(pending);
  }

  /**
   * Lists every match that Phreak finds in a new session with the facts that this run ended with.
   */
  Set<String> matchesFromScratch(KieBase base) {
    KieSession fresh = Corgi.newKieSession(base, Sessions.PHREAK);
    Set<String> matches = new HashSet<>();
    fresh.setGlobal("t", tracker);
    factsAtEnd.forEach((entry, objects) -> objects.forEach(fresh.getEntryPoint(entry)::insert));
    Optional.ofNullable(fresh.getAgenda().getAgendaGroup("g")).ifPresent(AgendaGroup::setFocus);
    fresh.fireAllRules(
        match -> {
          matches.add(match.getRule().getName() + " " + factsOf(match));
          return false;
        });
    fresh.dispose();
    return matches;
  }

  private void apply(Program.Op op) {
    facts.removeIf(fact -> session.getFactHandle(fact) == null);
    Item fact = facts.isEmpty() ? null : facts.get(op.target() % facts.size());
    switch (op.kind()) {
      case INSERT -> {
        facts.add(Item.create(op.target() % 3, nextId++, op.value(), program.range()));
        session.insert(facts.get(facts.size() - 1));
      }
      case INSERT_IN_STREAM ->
          Optional.ofNullable(session.getEntryPoint("stream"))
              .ifPresent(
                  stream ->
                      stream.insert(
                          Item.create(op.target() % 3, nextId++, op.value(), program.range())));
      case FIRE -> session.fireAllRules(this::accept, MAX_FIRINGS);
      case FIRE_SOME -> session.fireAllRules(this::accept, op.value());
      case FIRE_FILTERED ->
          session.fireAllRules(
              match -> accept(match) && !match.getRule().getName().equals("r" + op.target()),
              MAX_FIRINGS);
      case FOCUS ->
          Optional.ofNullable(session.getAgenda().getAgendaGroup("g"))
              .ifPresent(AgendaGroup::setFocus);
      // Drools supports clearing only in a KieBase that has agenda groups.
      case CLEAR ->
          Optional.ofNullable(session.getAgenda().getAgendaGroup("g"))
              .ifPresent(group -> session.getAgenda().clear());
      case QUERY -> query(op.value());
      default -> Optional.ofNullable(fact).ifPresent(item -> edit(op, item));
    }
  }

  private void edit(Program.Op op, Item fact) {
    FactHandle handle = session.getFactHandle(fact);
    switch (op.kind()) {
      case SET_I -> {
        fact.setI(op.value() % program.range());
        session.update(handle, fact, "i");
      }
      case SET_J -> {
        fact.setJ(op.value() % program.range());
        session.update(handle, fact, "j");
      }
      case UPDATE -> {
        fact.reseed(op.value());
        session.update(handle, fact);
      }
      default -> session.delete(handle);
    }
  }

  private void query(int argument) {
    if (session.getKieBase().getQuery("fuzz", "q") != null) {
      QueryResults results = session.getQueryResults("q", argument);
      List<String> rows = new ArrayList<>();
      results.forEach(
          row ->
              rows.add(
                  Arrays.stream(results.getIdentifiers())
                      .filter(id -> id.matches("\\$[fr]\\d+"))
                      .sorted()
                      .map(id -> Tracker.show(row.get(id)))
                      .toList()
                      .toString()));
      tracker.log.add("q " + rows.stream().sorted().toList());
    }
  }

  private boolean accept(Match match) {
    if (tracker.log.size() < stopAt) {
      return true;
    }
    pending.add(match.getRule().getName() + " " + factsOf(match));
    return false;
  }

  private static String factsOf(Match match) {
    return match.getObjects().stream()
        .filter(o -> !(o instanceof InitialFact))
        .map(Tracker::show)
        .toList()
        .toString();
  }
}
