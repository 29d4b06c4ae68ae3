package dev.corgi.compare.benchmark;

import dev.corgi.compare.fork.Answer;
import dev.corgi.compare.fork.Status;
import dev.corgi.compare.report.Format;
import dev.corgi.compare.report.Measurement;
import dev.corgi.compare.report.Results;
import dev.corgi.compare.report.Sweep;
import dev.corgi.compare.workload.Contender;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/** What a benchmark says in words: means, failures, and whether the engines agree. */
final class Findings {
  private static final long MEGABYTE = 1 << 20;

  private final List<String> findings = new ArrayList<>();
  private final Set<Results.Run> runs = new LinkedHashSet<>();
  private boolean agree = true;

  /** Returns the name under which a sweep lists an engine's first runs. */
  static String firstRun(String engine) {
    return engine + ", first run";
  }

  void add(String finding) {
    findings.add(finding);
  }

  boolean agree() {
    return agree;
  }

  List<String> lines() {
    return Stream.concat(findings.stream(), runs.stream().map(Results.Run::sentence).distinct())
        .toList();
  }

  List<Results.Run> runs() {
    return List.copyOf(runs);
  }

  /** Notes what the engines that finished a workload made of it, and returns whether they agree. */
  boolean compare(String workload, Map<Contender, Answer<WorkloadCheck.Seen>> seen) {
    Map<String, String> outcomes = new LinkedHashMap<>();
    seen.forEach(
        (engine, answer) -> {
          if (answer.isOk() && engine != Contender.FLOOR) {
            outcomes.put(engine.label(), answer.get().outcome());
          }
        });
    List<String> distinct = outcomes.values().stream().distinct().toList();
    if (distinct.size() > 1) {
      agree = false;
      add(workload + ": the engines DIFFER, so it has no times: " + outcomes + ".");
      return false;
    }
    Answer<WorkloadCheck.Seen> corgi = seen.get(Contender.CORGI);
    Map<String, Boolean> searched =
        corgi != null && corgi.isOk() ? corgi.get().searched() : Map.of();
    for (String outcome : distinct) {
      runs.add(
          new Results.Run(
              workload,
              outcome.replaceAll(" \\(.*", ""),
              List.copyOf(outcomes.keySet()),
              searched));
    }
    return true;
  }

  void summarise(Sweep sweep) {
    sweep.measurements().stream()
        .filter(m -> m.status() == Status.FAILED && !m.engine().endsWith(firstRun("")))
        .forEach(m -> add(m.label() + ": " + m.engine() + " failed: " + m.detail()));
    summariseTimes(sweep.title(), sweep, Sweep.PHREAK, Sweep.CORGI);
    summariseTimes(
        sweep.title() + ", first runs", sweep, firstRun(Sweep.PHREAK), firstRun(Sweep.CORGI));
    summariseHeap(sweep);
  }

  private void summariseTimes(String title, Sweep sweep, String phreak, String corgi) {
    Map<String, Double> ratios = new LinkedHashMap<>();
    List<String> losses = new ArrayList<>();
    List<String> unfinished = new ArrayList<>();
    for (String label : sweep.labels()) {
      Measurement ours = sweep.at(label, corgi);
      double ratio = sweep.at(label, phreak).time() / ours.time();
      if (!Double.isNaN(ratio)) {
        ratios.put(label, ratio);
      } else if (ours.status() != Status.OK && ours.status() != Status.SKIPPED) {
        unfinished.add(label + " (" + ours.status().words() + ")");
      }
      if (ratio < 1) {
        losses.add(label + (ours.overlaps(sweep.at(label, phreak)) ? " (within the noise)" : ""));
      }
    }
    if (ratios.isEmpty()) {
      return;
    }
    Map.Entry<String, Double> worst =
        Collections.min(ratios.entrySet(), Map.Entry.comparingByValue());
    add(
        "%s: the geometric mean of Phreak's time over CORGI's is %s (%d of %d workloads), and the worst is %s (%s). CORGI is slower on: %s.%s"
            .formatted(
                title,
                Format.ratio(
                    StatUtils.geometricMean(
                        ratios.values().stream().mapToDouble(Double::doubleValue).toArray())),
                ratios.size(),
                sweep.labels().size(),
                Format.ratio(worst.getValue()),
                worst.getKey(),
                losses.isEmpty() ? "none" : String.join(", ", losses),
                unfinished.isEmpty()
                    ? ""
                    : " These figures leave out what CORGI did not finish: "
                        + String.join(", ", unfinished)
                        + "."));
  }

  private void summariseHeap(Sweep sweep) {
    Map<String, Double> ratios = new LinkedHashMap<>();
    for (String label : sweep.labels()) {
      Long corgi = sweep.at(label, Sweep.CORGI).retainedBytes();
      Long phreak = sweep.at(label, Sweep.PHREAK).retainedBytes();
      if (corgi != null && phreak != null && phreak > MEGABYTE) {
        ratios.put(label, (double) corgi / phreak);
      }
    }
    ratios.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .ifPresent(
            most ->
                add(
                    "%s: where Phreak retains over 1 MB, CORGI retains at most %s as much (%s)."
                        .formatted(sweep.title(), Format.ratio(most.getValue()), most.getKey())));
  }
}
