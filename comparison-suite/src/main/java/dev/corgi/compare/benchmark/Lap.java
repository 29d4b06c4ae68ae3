package dev.corgi.compare.benchmark;

import dev.corgi.compare.fork.Task;
import dev.corgi.compare.workload.Contender;
import dev.corgi.compare.workload.Job;
import dev.corgi.compare.workload.Kjar;
import dev.corgi.compare.workload.Workload;
import dev.corgi.compare.workload.Workloads;
import dev.corgi.kie.Settings;
import java.util.ArrayList;
import java.util.List;
import org.kie.api.KieBase;

/** Runs a workload at least once, and again until some time has been measured. */
public record Lap(String workload, Contender engine, Kjar kjar, int scale, double millis)
    implements Task<double[]> {

  /** Loads rules ahead of the first lap, whose time cap is not meant for that. */
  public record Load(Kjar kjar) implements Task<Boolean> {
    @Override
    public Boolean run() {
      kjar.load();
      return true;
    }
  }

  /** Returns the milliseconds of each run. Making the facts is not timed. */
  @Override
  public double[] run() {
    Workload chosen = Workloads.named(workload);
    KieBase base = kjar.load();
    Settings settings = engine.settings();
    List<Double> runs = new ArrayList<>();
    double spent = 0;
    do {
      Job job = chosen.job(scale);
      long start = System.nanoTime();
      engine.serve(base, settings, job, null).run();
      long nanos = System.nanoTime() - start;
      runs.add(nanos / 1e6);
      spent += nanos / 1e6;
    } while (spent < millis);
    return runs.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
