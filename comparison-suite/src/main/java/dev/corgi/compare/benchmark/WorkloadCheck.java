package dev.corgi.compare.benchmark;

import dev.corgi.compare.fork.Meter;
import dev.corgi.compare.fork.Task;
import dev.corgi.compare.workload.Contender;
import dev.corgi.compare.workload.Digest;
import dev.corgi.compare.workload.Job;
import dev.corgi.compare.workload.Kjar;
import dev.corgi.compare.workload.Workloads;
import dev.corgi.kie.Settings;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/** Runs a workload for what it fires, and for the heap that its session retains. */
public record WorkloadCheck(String workload, Contender engine, Kjar kjar, int scale)
    implements Task<WorkloadCheck.Seen> {

  /** What a run showed. */
  public record Seen(String outcome, long retained, double millis) {}

  @Override
  public Seen run() {
    KieBase base = kjar.load();
    Settings settings = engine.settings();
    Job job = Workloads.named(workload).job(scale);
    Digest digest = new Digest();
    Meter.Cost cost =
        Meter.once(() -> engine.run(base, settings, job, digest), KieSession::dispose);
    return new Seen(
        engine == Contender.FLOOR ? "" : job.outcome(digest), cost.retained(), cost.millis());
  }
}
