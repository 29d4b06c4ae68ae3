package dev.corgi.compare.benchmark;

import static java.util.Objects.requireNonNull;

import dev.corgi.compare.fork.Answer;
import dev.corgi.compare.fork.Caps;
import dev.corgi.compare.fork.Fork;
import dev.corgi.compare.fork.Status;
import dev.corgi.compare.workload.Contender;
import dev.corgi.compare.workload.Kjar;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Times workloads mixed in one JVM per engine. The JVMs take turns lap by lap, so that a slow
 * minute of the machine hits them alike. A heat is one such race in new JVMs.
 */
final class Race {
  /**
   * How long a race lasts.
   *
   * @param roundMillis what an engine gets in one round, shared evenly among the workloads
   */
  record Length(int heats, int rounds, int roundMillis) {}

  /** One workload on one engine. */
  record Entry(String workload, Contender engine, Kjar kjar) {}

  /** An entry's best times among the heats, and what a last run showed. */
  record Finish(double first, double warm, double error, WorkloadCheck.Seen seen) {}

  private final List<Entry> entries;
  private final Length length;
  private final int scale;
  private final Caps caps;
  private final Map<Entry, List<Runs>> heats = new HashMap<>();
  private final Map<Entry, WorkloadCheck.Seen> seen = new HashMap<>();
  private final Map<Entry, Answer<Finish>> retired = new HashMap<>();

  private Race(List<Entry> entries, Length length, int scale, Caps caps) {
    this.entries = entries;
    this.length = length;
    this.scale = scale;
    this.caps = caps;
  }

  /** Races the entries, in their order within each round. */
  static Map<Entry, Answer<Finish>> run(List<Entry> entries, Length length, int scale, Caps caps) {
    Race race = new Race(entries, length, scale, caps);
    int finished = 0;
    while (finished < length.heats) {
      // An entry that breaks a cap takes its warm JVM with it, so the heat starts again without it.
      if (race.heat(finished == length.heats - 1)) {
        finished++;
      }
    }
    Map<Entry, Answer<Finish>> results = new LinkedHashMap<>();
    entries.forEach(entry -> results.put(entry, race.result(entry)));
    return results;
  }

  /** Returns false as soon as an entry retires. */
  private boolean heat(boolean last) {
    Map<Entry, Runs> field = new LinkedHashMap<>();
    entries.stream()
        .filter(entry -> !retired.containsKey(entry))
        .forEach(entry -> field.put(entry, new Runs()));
    Map<Contender, Fork> jvms = new EnumMap<>(Contender.class);
    try {
      // The check comes last, as its listener and its full collections would disturb the timing.
      if (!load(field, jvms) || !time(field, jvms) || last && !check(field, jvms)) {
        return false;
      }
      field.forEach(
          (entry, runs) -> heats.computeIfAbsent(entry, key -> new ArrayList<>()).add(runs));
      return true;
    } finally {
      jvms.values().forEach(Fork::close);
    }
  }

  private boolean load(Map<Entry, Runs> field, Map<Contender, Fork> jvms) {
    for (Entry entry : field.keySet()) {
      if (retires(entry, jvm(entry, jvms).prepare(new Lap.Load(entry.kjar), Boolean.class))) {
        return false;
      }
    }
    return true;
  }

  private boolean time(Map<Entry, Runs> field, Map<Contender, Fork> jvms) {
    double share =
        (double) length.roundMillis / entries.stream().map(Entry::workload).distinct().count();
    // Round 0 holds the first runs.
    for (int round = 0; round <= length.rounds; round++) {
      for (Map.Entry<Entry, Runs> each : field.entrySet()) {
        Entry entry = each.getKey();
        double due = round * share - each.getValue().spent();
        // An entry that has overrun its share sits out until the last round, for its warm run.
        if (due >= 0 || round == length.rounds) {
          Answer<double[]> lap =
              jvm(entry, jvms)
                  .ask(
                      new Lap(entry.workload, entry.engine, entry.kjar, scale, due),
                      double[].class);
          if (retires(entry, lap)) {
            return false;
          }
          each.getValue().add(lap.get());
        }
      }
    }
    return true;
  }

  private boolean check(Map<Entry, Runs> field, Map<Contender, Fork> jvms) {
    for (Entry entry : field.keySet()) {
      Answer<WorkloadCheck.Seen> answer =
          jvm(entry, jvms)
              .ask(
                  new WorkloadCheck(entry.workload, entry.engine, entry.kjar, scale),
                  WorkloadCheck.Seen.class);
      if (retires(entry, answer)) {
        return false;
      }
      seen.put(entry, answer.get());
    }
    return true;
  }

  private Fork jvm(Entry entry, Map<Contender, Fork> jvms) {
    return jvms.computeIfAbsent(entry.engine, engine -> new Fork(caps, List.of()));
  }

  private boolean retires(Entry entry, Answer<?> answer) {
    if (!answer.isOk()) {
      retired.put(entry, Answer.none(answer.status(), answer.detail()));
    }
    return !answer.isOk();
  }

  private Answer<Finish> result(Entry entry) {
    Answer<Finish> failure = retired.get(entry);
    if (failure != null) {
      return failure;
    }
    List<Runs> all = requireNonNull(heats.get(entry));
    Runs best = Collections.min(all, Comparator.comparingDouble(Runs::warm));
    double first = all.stream().mapToDouble(Runs::first).min().orElseThrow();
    return new Answer<>(
        Status.OK,
        new Finish(first, best.warm(), best.error(), requireNonNull(seen.get(entry))),
        "");
  }
}
