package dev.corgi.compare.benchmark;

import dev.corgi.compare.fork.Meter;
import dev.corgi.compare.fork.Task;
import dev.corgi.compare.workload.Contender;
import dev.corgi.compare.workload.Digest;
import dev.corgi.compare.workload.Job;
import dev.corgi.compare.workload.Kjar;
import dev.corgi.compare.workload.Workloads;
import dev.corgi.kie.Corgi;
import dev.corgi.kie.RuleCounts;
import dev.corgi.kie.Settings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.kie.api.KieBase;

/** Runs a workload for what it fires, and for the heap that its session retains. */
public record WorkloadCheck(String workload, Contender engine, Kjar kjar, int scale)
    implements Task<WorkloadCheck.Seen> {

  /**
   * What a run showed.
   *
   * @param searched for each rule that CORGI evaluated, whether it was searched or stored
   */
  public record Seen(String outcome, long retained, double millis, Map<String, Boolean> searched) {}

  @Override
  public Seen run() {
    KieBase base = kjar.load();
    Settings settings = engine.settings();
    Job job = Workloads.named(workload).job(scale);
    Digest digest = new Digest();
    Meter.Cost cost = Meter.once(() -> engine.serve(base, settings, job, digest), Runnable::run);
    return new Seen(
        engine == Contender.FLOOR ? "" : job.outcome(digest),
        cost.retained(),
        cost.millis(),
        engine == Contender.CORGI ? searched(base) : Map.of());
  }

  /** Takes a run of its own, so that counting has no part in a measurement. */
  private Map<String, Boolean> searched(KieBase base) {
    Map<List<String>, RuleCounts> before = new HashMap<>();
    Corgi.counts().forEach(rule -> before.put(List.of(rule.packageName(), rule.rule()), rule));
    engine
        .serve(base, engine.settings().metrics(true), Workloads.named(workload).job(scale), null)
        .run();
    Map<String, Boolean> searched = new TreeMap<>();
    for (RuleCounts rule : Corgi.counts()) {
      RuleCounts earlier = before.get(List.of(rule.packageName(), rule.rule()));
      if (rule.corgiNanos() > (earlier == null ? 0 : earlier.corgiNanos())) {
        searched.put(rule.rule(), rule.searched() > (earlier == null ? 0 : earlier.searched()));
      }
    }
    return searched;
  }
}
