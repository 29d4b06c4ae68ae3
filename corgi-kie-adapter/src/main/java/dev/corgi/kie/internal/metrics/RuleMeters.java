package dev.corgi.kie.internal.metrics;

import static io.micrometer.core.instrument.Metrics.globalRegistry;

import dev.corgi.kie.internal.recording.Counts;
import dev.corgi.kie.internal.recording.Recording;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Tags;
import java.util.function.ToDoubleFunction;

/** A rule in Micrometer's global registry, to which Spring Boot and Quarkus add their own. */
final class RuleMeters {
  private static final double NANOS_PER_SECOND = 1e9;

  private final String packageName;
  private final String rule;

  private RuleMeters(String packageName, String rule) {
    this.packageName = packageName;
    this.rule = rule;
  }

  static void register(String packageName, String rule) {
    RuleMeters meters = new RuleMeters(packageName, rule);
    meters.counter("firings", Counts::firings);
    meters.counter(
        "matching.seconds",
        counts -> (double) counts.phreakNanos() / NANOS_PER_SECOND,
        "matcher",
        "phreak");
    meters.counter(
        "matching.seconds",
        counts -> (double) counts.corgiNanos() / NANOS_PER_SECOND,
        "matcher",
        "corgi");
    meters.gauge("rows", Counts::phreakRows, "matcher", "phreak");
    meters.gauge("rows", Counts::corgiRows, "matcher", "corgi");
    meters.counter("searched", Counts::searched);
    meters.counter("differences", Counts::differences);
    meters.counter("reorderings", Counts::reorderings);
    meters.counter("failures", Counts::failures);
    meters.gauge("fallback", counts -> counts.fallback() ? 1 : 0);
  }

  private void counter(String name, ToDoubleFunction<Counts> figure, String... tags) {
    // A meter holds its object weakly and its function strongly, so the function keeps this alive.
    FunctionCounter.builder("corgi.rule." + name, this, self -> read(figure))
        .tags(tags(tags))
        .register(globalRegistry);
  }

  private void gauge(String name, ToDoubleFunction<Counts> figure, String... tags) {
    Gauge.builder("corgi.rule." + name, this, self -> read(figure))
        .tags(tags(tags))
        .register(globalRegistry);
  }

  private Tags tags(String[] more) {
    return Tags.of("package", packageName, "rule", rule).and(more);
  }

  private double read(ToDoubleFunction<Counts> figure) {
    return figure.applyAsDouble(Recording.countsOf(packageName, rule));
  }
}
