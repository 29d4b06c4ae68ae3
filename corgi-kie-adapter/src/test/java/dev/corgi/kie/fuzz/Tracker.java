package dev.corgi.kie.fuzz;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;

/** The global through which generated rules record their firings and decide on their changes. */
public final class Tracker {
  /** How many firings may change facts. The rest only record, so every program ends. */
  private final int acts;

  private final int range;
  final List<String> log = new ArrayList<>();
  int firings;
  int firstAct = Integer.MAX_VALUE;

  /** The facts of the match that is firing, which tell matches apart where the rule names none. */
  String match = "";

  private int acted;
  private int nextId = 1000;

  Tracker(int acts, int range) {
    this.acts = acts;
    this.range = range;
  }

  public void fired(String rule, Object[] values) {
    firings++;
    log.add(rule + " " + Arrays.stream(values).map(Tracker::show).toList() + " of " + match);
  }

  static String show(Object value) {
    if (value instanceof Object[] array) {
      return Arrays.stream(array).map(Tracker::show).toList().toString();
    }
    return value instanceof Collection<?> many
        ? many.stream().map(String::valueOf).sorted().toList().toString()
        : String.valueOf(value);
  }

  public boolean acts() {
    firstAct = acted < acts ? Math.min(firstAct, log.size()) : firstAct;
    return acted++ < acts;
  }

  public int next(int value) {
    return (value + 1) % range;
  }

  public Item make(int kind, int from) {
    return Item.create(kind, nextId++, from + nextId, range);
  }

  public Item derive(int value) {
    firstAct = Math.min(firstAct, log.size());
    return Item.create(3, value % 3, value % 3, range);
  }
}
