package dev.corgi.compare.workload;

import dev.corgi.compare.report.Sweep;
import dev.corgi.kie.Corgi;
import dev.corgi.kie.Settings;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/** The three ways to run a KieBase. */
public enum Contender {
  CORGI(Sweep.CORGI),
  PHREAK(Sweep.PHREAK),
  /** Stock Drools, which takes the facts through its alpha network and evaluates no rule. */
  FLOOR(Sweep.FLOOR);

  private final String label;

  Contender(String label) {
    this.label = label;
  }

  public String label() {
    return label;
  }

  /** Returns the settings, under which a rule that fell back to Phreak is an error. */
  public Settings settings() {
    return Settings.fromSystemProperties()
        .matcher(this == CORGI ? dev.corgi.kie.Engine.CORGI : dev.corgi.kie.Engine.PHREAK)
        .allowFallback(false);
  }

  /** Runs a job on a new session, which the caller must dispose. */
  public KieSession run(KieBase base, Settings settings, Job job, @Nullable Digest digest) {
    KieSession session = Corgi.newKieSession(base, settings);
    if (digest != null) {
      session.addEventListener(digest);
    }
    job.run(session, limit -> session.fireAllRules(this == FLOOR ? 0 : limit));
    return session;
  }

  /** Runs a job on the sessions that it needs, and returns what disposes of those that are left. */
  public Runnable serve(KieBase base, Settings settings, Job job, @Nullable Digest digest) {
    return job instanceof Traffic traffic
        ? Corgi.with(settings, () -> traffic.serve(base, digest))
        : run(base, settings, job, digest)::dispose;
  }
}
