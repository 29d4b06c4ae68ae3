package dev.corgi.compare.benchmark;

import dev.corgi.compare.workload.Contender;
import dev.corgi.compare.workload.Job;
import dev.corgi.compare.workload.Kjar;
import dev.corgi.compare.workload.Workloads;
import dev.corgi.kie.Settings;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** What JMH times: one job, from a new session to its disposal. */
@State(Scope.Thread)
public class WorkloadBenchmark {
  @Param("chain")
  public String workload;

  @Param("CORGI")
  public Contender engine;

  @Param("rules.jar")
  public String kjar;

  @Param("1")
  public int scale;

  private KieBase base;
  private Settings settings;
  private Job job;

  @Setup
  public void prepare() {
    base = new Kjar(kjar).load();
    settings = engine.settings();
    job = Workloads.named(workload).job(scale);
  }

  @Benchmark
  public KieSession run() {
    KieSession session = engine.run(base, settings, job, null);
    session.dispose();
    return session;
  }
}
