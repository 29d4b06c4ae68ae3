package dev.corgi.kie.fuzz;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.Agenda;

/** The global through which generated rules record their firings and decide on their changes. */
public final class Tracker {
  /** What only a run in Phreak's order must agree on, noted before a line of the log. */
  record Note(int line, String text) {
    @Override
    public String toString() {
      return text + " before line " + line;
    }
  }

  private static final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  static final int WAYS_TO_CLEAR = 5;

  private static final int MOST_SHOWN = 40;
  private static final int MOST_KEPT = 12;
  private static final int MOST_REFUSALS = 3;

  final List<String> log = new ArrayList<>();
  final List<Note> notes = new ArrayList<>();
  final List<Note> events = new ArrayList<>();

  /** Keeps the few programs with very many matches from taking most of the time. */
  final int maxFirings;

  private int firings;

  /** The facts of the match that is firing, which tell matches apart where the rule names none. */
  String match = "";

  /** How many firings may change facts. The rest only record, so every program ends. */
  private final int acts;

  private final int range;
  private final int keys;
  private final KieSession session;
  private final boolean records;
  private final Map<Integer, Item.Tag> tags = new HashMap<>();
  private final List<Object> kept = new ArrayList<>();
  private int acted;
  private int refusals;
  private int nextId;

  /** Creates a tracker, which only counts the firings unless it {@code records} them. */
  Tracker(Program program, KieSession session, boolean records) {
    this.session = session;
    this.records = records;
    maxFirings = 3000 + 4 * program.facts();
    acts = program.acts();
    range = program.range();
    keys = (program.facts() + Item.FACTS_PER_KEY - 1) / Item.FACTS_PER_KEY;
    nextId = 1000 + 10 * program.facts();
  }

  public void fired(String rule, Object[] values) {
    firings++;
    if (records) {
      for (Object value : values) {
        if (value instanceof List<?> list && list.size() > 1) {
          note(rule + " gets " + showInOrder(list));
        }
      }
      log.add(rule + " " + Arrays.stream(values).map(Tracker::show).toList() + " of " + match);
    }
  }

  boolean isCutShort() {
    return firings >= maxFirings;
  }

  static boolean isFiring(String line) {
    return line.startsWith("r");
  }

  static String ruleOf(String line) {
    return line.split(" ", 2)[0];
  }

  /** Returns where the output begins of the step that is under way before a line. */
  static int startOfStep(List<String> log, int line) {
    int start = Math.min(line, log.size());
    while (start > 0 && !log.get(start - 1).startsWith("-")) {
      start--;
    }
    return start;
  }

  /** Counts the steps that had any output. */
  static int stepsIn(List<String> log) {
    int steps = 0;
    for (int line = 1; line < log.size(); line++) {
      steps += log.get(line - 1).startsWith("-") && !log.get(line).startsWith("-") ? 1 : 0;
    }
    return steps;
  }

  void hear(String event) {
    events.add(new Note(log.size(), event));
  }

  void note(String text) {
    notes.add(new Note(log.size(), text));
  }

  /** Shows a value, and a collection without regard to its order. */
  static String show(Object value) {
    if (value instanceof Object[] array) {
      return Arrays.stream(array).map(Tracker::show).toList().toString();
    } else if (value instanceof Collection<?> many) {
      return many.size() > MOST_SHOWN
          ? many.size() + " with hash " + many.stream().mapToInt(Tracker::scramble).sum()
          : many.stream().map(String::valueOf).sorted().toList().toString();
    }
    return String.valueOf(value);
  }

  static String showInOrder(List<?> list) {
    return list.size() > MOST_SHOWN
        ? list.size()
            + " with hash "
            + list.stream().mapToInt(Tracker::scramble).reduce(0, (sum, next) -> 31 * sum + next)
        : list.toString();
  }

  /** The hashes of like names are so regular that their sums would often agree. */
  private static int scramble(Object value) {
    int hash = String.valueOf(value).hashCode() * 0x9e3779b9;
    return hash ^ hash >>> 15;
  }

  public void keep(Object result) {
    if (result instanceof Collection && kept.size() < MOST_KEPT) {
      kept.add(result);
    }
  }

  void noteKeptResults() {
    if (!kept.isEmpty()) {
      note("kept results hold " + kept.stream().map(Tracker::show).toList());
    }
  }

  /** Throws for some facts, a few times in a run. */
  public void mayRefuse(Item fact) {
    if (isActive() && fact.getId() % 3 == 0 && refusals++ < MOST_REFUSALS) {
      throw new Refusal();
    }
  }

  /** Clears a part of the agenda, at one in five of the firings. */
  public void mayClear(int way) {
    if (firings % 5 == 0) {
      clear(way);
    }
  }

  void clear(int way) {
    Agenda agenda = session.getAgenda();
    // Drools supports clearing only in a KieBase that has agenda groups.
    if (agenda.getAgendaGroup("g") != null) {
      switch (way % WAYS_TO_CLEAR) {
        case 3 -> agenda.getAgendaGroup("MAIN").clear();
        case 4 -> agenda.getActivationGroup("x").clear();
        case 2 -> agenda.getAgendaGroup("g").clear();
        default -> agenda.clear();
      }
    }
  }

  static boolean isRefusal(Throwable thrown) {
    return thrown != null && (thrown instanceof Refusal || isRefusal(thrown.getCause()));
  }

  /** Tells whether the consequences may do anything but record. */
  public boolean isActive() {
    return acts > 0;
  }

  public boolean acts() {
    return acted++ < acts;
  }

  public int next(int value) {
    return (value + 1) % range;
  }

  /** Swaps neighbouring keys, so that facts come back and no key grows. */
  public int nextKey(int key) {
    return keys > 1 ? key ^ 1 : key;
  }

  public void change(Item fact, int choice) {
    changeSilently(fact, choice);
    session.update(session.getFactHandle(fact), fact);
  }

  public void changeSilently(Item fact, int choice) {
    fact.change(choice, range);
  }

  public Item make(int kind, int from) {
    return create(kind, nextId++, from + nextId, keyOf(from));
  }

  /** Logical facts have tags of their own, since Drools lets nobody update them. */
  public Item derive(int value) {
    return Item.create(3, value % 3, value % 3, range, 0, new Item.Tag(-1));
  }

  Item create(int kind, int id, int seed) {
    return create(kind, id, seed, keyOf(id));
  }

  private Item create(int kind, int id, int seed, int key) {
    Item.Tag tag = tags.computeIfAbsent(2 * key + seed % 2, Item.Tag::new);
    return Item.create(kind, id, seed, range, key, tag);
  }

  private int keyOf(int id) {
    return keys > 1 ? id / Item.FACTS_PER_KEY % keys : 0;
  }
}
