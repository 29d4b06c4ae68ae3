package dev.corgi.compare.benchmark;

import dev.corgi.compare.fork.Task;
import dev.corgi.compare.input.Compiler;
import dev.corgi.compare.workload.Kjar;
import dev.corgi.compare.workload.Workloads;
import dev.corgi.kie.Corgi;
import org.kie.api.KieBase;

/**
 * Compiles a workload's rules in a new JVM, and then has CORGI translate all of them. A session
 * translates only the rules that get facts, so this is the most that it can add.
 */
public record TranslationCheck(String workload, Compiler compiler)
    implements Task<TranslationCheck.Times> {
  /** Milliseconds for Drools' own build, and for the translation. */
  public record Times(int rules, double build, double translation) {}

  @Override
  public Times run() {
    String drl = Workloads.named(workload).drl();
    long start = System.nanoTime();
    KieBase base = Kjar.of(compiler, drl).load();
    long built = System.nanoTime();
    int rules = Corgi.explain(base).size();
    return new Times(rules, (built - start) / 1e6, (System.nanoTime() - built) / 1e6);
  }
}
