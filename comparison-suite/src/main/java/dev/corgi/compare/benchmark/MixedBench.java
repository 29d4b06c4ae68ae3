package dev.corgi.compare.benchmark;

import dev.corgi.compare.fork.Answer;
import dev.corgi.compare.fork.Status;
import dev.corgi.compare.input.Compiler;
import dev.corgi.compare.report.Measurement;
import dev.corgi.compare.workload.Contender;
import dev.corgi.compare.workload.Kjar;
import dev.corgi.compare.workload.Workload;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Races the workloads of a mixed family, and lists first runs beside warm ones. */
final class MixedBench {
  private final Bench.Plan plan;
  private final Race.Length length;
  private final Findings findings;

  MixedBench(Bench.Plan plan, Race.Length length, Findings findings) {
    this.plan = plan;
    this.length = length;
    this.findings = findings;
  }

  List<Measurement> measure(List<Workload> workloads, Compiler compiler) {
    List<Race.Entry> entries = new ArrayList<>();
    for (Workload workload : workloads) {
      plan.engines().stream()
          .filter(engine -> engine != Contender.FLOOR)
          .sorted()
          .forEach(
              engine ->
                  entries.add(
                      new Race.Entry(workload.name(), engine, Kjar.of(compiler, workload.drl()))));
    }
    if (entries.isEmpty()) {
      findings.add(
          workloads.get(0).family().title()
              + ": there is no floor. Add corgi or phreak to --engines.");
    }
    Map<String, Map<Contender, Answer<Race.Finish>>> results = new LinkedHashMap<>();
    Race.run(entries, length, plan.scale(), plan.caps())
        .forEach(
            (entry, answer) ->
                results
                    .computeIfAbsent(entry.workload(), name -> new EnumMap<>(Contender.class))
                    .put(entry.engine(), answer));
    return results.entrySet().stream()
        .flatMap(result -> measurements(result.getKey(), result.getValue()).stream())
        .toList();
  }

  private List<Measurement> measurements(
      String workload, Map<Contender, Answer<Race.Finish>> results) {
    Map<Contender, Answer<WorkloadCheck.Seen>> seen = new EnumMap<>(Contender.class);
    List<Measurement> first = new ArrayList<>();
    List<Measurement> warm = new ArrayList<>();
    results.forEach(
        (engine, answer) -> {
          String cold = Findings.firstRun(engine.label());
          if (answer.isOk()) {
            Race.Finish finish = answer.get();
            seen.put(engine, new Answer<>(Status.OK, finish.seen(), ""));
            first.add(
                new Measurement(workload, cold, Status.OK, "", finish.first(), null, null, null));
            warm.add(
                new Measurement(
                    workload,
                    engine.label(),
                    Status.OK,
                    "",
                    finish.warm(),
                    finish.error(),
                    null,
                    finish.seen().retained()));
          } else {
            first.add(Measurement.missing(workload, cold, answer));
            warm.add(Measurement.missing(workload, engine.label(), answer));
          }
        });
    return findings.compare(workload, seen)
        ? Stream.concat(first.stream(), warm.stream()).toList()
        : List.of();
  }

  List<String> method() {
    return List.of(
        "The workloads of each of these families run mixed in one JVM per engine, with the serial collector, a heap of %d MB and no floor. After a first run of each workload come %d rounds, in which each engine gets %d ms, shared evenly among the workloads. The engines take turns workload by workload."
            .formatted(plan.caps().heapMegabytes(), length.rounds(), length.roundMillis()),
        "There a warm time is the median of the later half of the runs, and +- is half their interquartile range. %s A last run compares the firings and measures the heap. Every session gets new facts, which are made untimed."
            .formatted(
                length.heats() == 1
                    ? "One JVM can be a fifth slower than its twin, so these figures are rough."
                    : "Each figure is the best of " + length.heats() + " such races in new JVMs."));
  }
}
