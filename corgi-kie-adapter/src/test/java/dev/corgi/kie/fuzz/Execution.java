package dev.corgi.kie.fuzz;

import dev.corgi.kie.Corgi;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.drools.base.InitialFact;
import org.junit.platform.commons.support.ReflectionSupport;
import org.kie.api.KieBase;
import org.kie.api.event.rule.BeforeMatchFiredEvent;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.event.rule.MatchCancelledEvent;
import org.kie.api.event.rule.MatchCreatedEvent;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.AgendaFilter;
import org.kie.api.runtime.rule.AgendaGroup;
import org.kie.api.runtime.rule.EntryPoint;
import org.kie.api.runtime.rule.FactHandle;
import org.kie.api.runtime.rule.Match;
import org.kie.api.runtime.rule.QueryResults;

/** One run of a program's script on one matcher. */
final class Execution {
  /** An exception, and the step of the script at which it came. */
  static final class Crash extends RuntimeException {
    private static final long serialVersionUID = 1;

    final int step;

    private Crash(int step, RuntimeException cause) {
      super(cause);
      this.step = step;
    }
  }

  /** A line that no log reaches. */
  static final int WHOLE = Integer.MAX_VALUE;

  private static final int PHREAK_SECONDS = 2;
  private static final int CORGI_SECONDS = 20;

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
  Execution(Program program, KieBase base, Settings settings, int stopAt, Variant.Extra extra) {
    this(program, open(program, base, settings), settings, stopAt, extra);
  }

  /** The same in a given session, which it disposes of. */
  Execution(
      Program program, KieSession session, Settings settings, int stopAt, Variant.Extra extra) {
    this.program = program;
    this.stopAt = stopAt;
    this.session = session;
    tracker = new Tracker(program, session, true);
    try {
      session.setGlobal("t", tracker);
      session.addEventListener(
          new DefaultAgendaEventListener() {
            @Override
            public void beforeMatchFired(BeforeMatchFiredEvent event) {
              tracker.match = factsOf(event.getMatch());
            }
          });
      if (extra == Variant.Extra.LISTENS) {
        session.addEventListener(
            new DefaultAgendaEventListener() {
              @Override
              public void matchCreated(MatchCreatedEvent event) {
                tracker.hear(nameOf(event.getMatch()) + " created");
              }

              @Override
              public void matchCancelled(MatchCancelledEvent event) {
                tracker.hear(nameOf(event.getMatch()) + " cancelled by " + event.getCause());
              }
            });
      }
      int restageAt = extra == Variant.Extra.RESTAGES ? stepAfterFiring() : -1;
      for (int step = 0; step < program.script().size(); step++) {
        if (step == restageAt) {
          Sessions.restage(session);
        }
        Program.Op op = program.script().get(step);
        tracker.log.add("- " + op.kind());
        try {
          apply(op);
        } catch (RuntimeException e) {
          throw new Crash(step, e);
        }
        if (tracker.log.size() >= stopAt || tracker.isCutShort()) {
          break;
        }
      }
      if (stopAt != WHOLE) {
        apply(new Program.Op(Program.Kind.FOCUS, 0, 0));
        apply(new Program.Op(Program.Kind.FIRE, 0, 0));
      }
      session
          .getEntryPoints()
          .forEach(
              entry -> factsAtEnd.put(entry.getEntryPointId(), List.copyOf(entry.getObjects())));
      if (settings != Sessions.PHREAK && !Sessions.isShadowed(session)) {
        Sessions.assertPhreakIsEmpty(session);
      }
    } finally {
      session.dispose();
    }
    Collections.sort(pending);
  }

  static Execution onPhreak(Program program, KieBase base, int stopAt, Variant.Extra extra) {
    return Watchdog.run(
        PHREAK_SECONDS, () -> new Execution(program, base, Sessions.PHREAK, stopAt, extra));
  }

  static Execution onCorgi(Program program, KieBase base, Variant variant, int stopAt) {
    return Watchdog.run(
        CORGI_SECONDS,
        () -> new Execution(program, base, variant.settings(), stopAt, variant.extra()));
  }

  /** In sequential mode the only KieSession is the one inside a stateless one. */
  private static KieSession open(Program program, KieBase base, Settings settings) {
    if (!program.sequential()) {
      return Corgi.newKieSession(base, settings);
    }
    return Corgi.with(
        settings,
        () -> {
          Object stateless = base.newStatelessKieSession();
          return (KieSession)
              ReflectionSupport.invokeMethod(
                  ReflectionSupport.findMethod(stateless.getClass(), "newWorkingMemory")
                      .orElseThrow(),
                  stateless);
        });
  }

  private int stepAfterFiring() {
    List<Program.Op> script = program.script();
    int[] firings =
        IntStream.range(0, script.size())
            .filter(step -> script.get(step).kind().name().startsWith("FIRE"))
            .toArray();
    return firings.length == 0
        ? -1
        : 1 + firings[(program.drl().length() + script.size()) % firings.length];
  }

  /**
   * Lists every match that Phreak finds in a new session with the facts that this run ended with.
   */
  Set<String> matchesFromScratch(KieBase base) {
    KieSession fresh = open(program, base, Sessions.PHREAK);
    Set<String> matches = new HashSet<>();
    fresh.setGlobal("t", tracker);
    factsAtEnd.forEach((entry, objects) -> objects.forEach(fresh.getEntryPoint(entry)::insert));
    Optional.ofNullable(fresh.getAgenda().getAgendaGroup("g")).ifPresent(AgendaGroup::setFocus);
    fresh.fireAllRules(
        match -> {
          matches.add(nameOf(match));
          return false;
        });
    fresh.dispose();
    return matches;
  }

  private void apply(Program.Op op) {
    switch (op.kind()) {
      case INSERT -> {
        facts.add(tracker.create(op.target() % 3, nextId++, op.value()));
        session.insert(facts.get(facts.size() - 1));
      }
      case INSERT_IN_STREAM ->
          Optional.ofNullable(session.getEntryPoint("stream"))
              .ifPresent(
                  stream -> stream.insert(tracker.create(op.target() % 3, nextId++, op.value())));
      case FIRE -> fire(this::accept, tracker.maxFirings);
      case FIRE_SOME -> fire(this::accept, op.value());
      case FIRE_FILTERED ->
          fire(
              match -> accept(match) && !match.getRule().getName().equals("r" + op.target()),
              tracker.maxFirings);
      case FOCUS ->
          Optional.ofNullable(session.getAgenda().getAgendaGroup("g"))
              .ifPresent(AgendaGroup::setFocus);
      case CLEAR -> tracker.clear(op.value());
      case QUERY -> query(op.value());
      default -> {
        if (!facts.isEmpty()) {
          edit(op, facts.get(op.target() % facts.size()));
        }
      }
    }
  }

  private void fire(AgendaFilter filter, int limit) {
    try {
      // Drools can pass its limit where one rule follows another, unless a query comes between.
      boolean singly = limit < tracker.maxFirings && program.callsQueries();
      for (int turn = singly ? limit : 1; turn > 0; turn--) {
        session.fireAllRules(filter, singly ? 1 : limit);
      }
    } catch (RuntimeException e) {
      if (!Tracker.isRefusal(e)) {
        throw e;
      }
      tracker.log.add("! " + e.getClass().getSimpleName());
    }
    tracker.noteKeptResults();
    facts.removeIf(fact -> session.getFactHandle(fact) == null);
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
      case SET_KEY -> {
        fact.setKey(tracker.nextKey(fact.getKey()));
        session.update(handle, fact, "key");
      }
      case REHASH_TAG -> rehash(fact.getTag());
      case CHANGE -> tracker.change(fact, op.value());
      case CHANGE_SILENTLY -> tracker.changeSilently(fact, op.value());
      default -> {
        session.delete(handle);
        facts.remove(fact);
      }
    }
  }

  /** Changes the hash of a tag, and announces that for each fact that holds it. */
  private void rehash(Item.Tag tag) {
    tag.rehash();
    session.getEntryPoints().stream()
        .sorted(Comparator.comparing(EntryPoint::getEntryPointId))
        .forEach(
            entry ->
                entry.getObjects(o -> o instanceof Item item && item.getTag() == tag).stream()
                    .sorted(Comparator.comparing(Object::toString))
                    .toList()
                    .forEach(holder -> entry.update(entry.getFactHandle(holder), holder)));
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
      tracker.note("the query gives " + Tracker.showInOrder(rows));
      tracker.log.add("q " + rows.stream().sorted().toList());
    }
  }

  private boolean accept(Match match) {
    if (tracker.log.size() < stopAt) {
      return true;
    }
    pending.add(nameOf(match));
    return false;
  }

  private static String nameOf(Match match) {
    return match.getRule().getName() + " " + factsOf(match);
  }

  private static String factsOf(Match match) {
    return match.getObjects().stream()
        .filter(o -> !(o instanceof InitialFact))
        .map(Tracker::show)
        .toList()
        .toString();
  }
}
