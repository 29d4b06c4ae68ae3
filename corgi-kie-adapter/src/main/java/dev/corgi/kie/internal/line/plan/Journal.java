package dev.corgi.kie.internal.line.plan;

import dev.corgi.kie.internal.boot.Support;
import dev.corgi.kie.internal.metrics.Metrics;
import dev.corgi.kie.internal.recording.Flight;
import dev.corgi.kie.internal.recording.Recording;
import dev.corgi.kie.internal.recording.RuleRecord;
import dev.corgi.kie.internal.seam.Placement;
import dev.corgi.kie.internal.settings.Options;
import java.time.Duration;
import java.util.IdentityHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.core.reteoo.TerminalNode;
import org.jspecify.annotations.Nullable;

/** Tells {@code corgi.report} and Flight Recorder where the rules of a KieBase run. Thread-safe. */
public final class Journal {
  /** A flight recording may begin at any time, so it hears of the fallbacks again and again. */
  private static final long REMINDER_NANOS = Duration.ofMinutes(1).toNanos();

  private final KieBasePlan plan;
  private volatile @Nullable Told recorded;

  /** Spares each KieSession the lookup by name. Replaced whole, before {@link #recorded}. */
  private volatile Records records = new Records(null, Map.of());

  private volatile @Nullable Placements emitted;
  private volatile long emittedAt;

  private record Told(Recording recording, Placements placements, boolean metrics) {}

  private record Records(@Nullable Recording recording, Map<TerminalNode, RuleRecord> byPath) {}

  Journal(KieBasePlan plan) {
    this.plan = plan;
  }

  /** Takes note of a new KieSession. */
  void opened(Options options, Placements placements) {
    if (options.records()) {
      Recording recording = Recording.in(options.report());
      recording.session(options.mode().name().toLowerCase(Locale.ROOT), Support.version());
      plan.warnings.recordIn(recording);
    }
    placed(options, placements);
  }

  /** Takes note of where a KieSession has its rules now. */
  public void placed(Options options, Placements placements) {
    if (options.records()) {
      record(new Told(Recording.in(options.report()), placements, options.metrics()), options);
    }
    if (Flight.isOn()
        && options.enabled()
        && (placements != emitted || System.nanoTime() - emittedAt > REMINDER_NANOS)) {
      emitted = placements;
      emittedAt = System.nanoTime();
      placements.fallbacks().forEach(rule -> Flight.fallback(rule.rule(), rule.reason()));
    }
  }

  /** Returns where the rule of a path is counted. */
  public RuleRecord recordOf(TerminalNode terminal, Recording recording) {
    Records known = records;
    RuleRecord record = known.recording == recording ? known.byPath.get(terminal) : null;
    RuleImpl rule = terminal.getRule();
    return record != null
        ? record
        : recording.rule(Objects.requireNonNullElse(rule.getPackageName(), ""), rule.getName());
  }

  private void record(Told told, Options options) {
    if (told.equals(recorded)) {
      return;
    }
    Set<String> takenByAuto =
        plan.placements(options.withMode(Options.Mode.AUTO)).byRule().stream()
            .filter(Placement::onCorgi)
            .map(Placement::qualifiedName)
            .collect(Collectors.toSet());
    for (Placement rule : told.placements.byRule()) {
      told.recording
          .rule(rule.packageName(), rule.rule())
          .placed(
              rule.hasJoin(),
              rule.onCorgi(),
              takenByAuto.contains(rule.qualifiedName()),
              rule.reason());
      if (told.metrics) {
        Metrics.publish(rule.packageName(), rule.rule());
      }
    }
    if (options.enabled()) {
      told.placements
          .fallbacks()
          .forEach(rule -> told.recording.rule(rule.packageName(), rule.rule()).fellBack());
    }
    Map<TerminalNode, RuleRecord> byPath = new IdentityHashMap<>();
    for (TerminalNode terminal : told.placements.terminals()) {
      RuleRecord record = recordOf(terminal, told.recording);
      byPath.put(terminal, record);
      if (!Obstacles.allowsAnyOrder(terminal.getRule(), options)) {
        record.needsOrder();
      }
    }
    records = new Records(told.recording, byPath);
    recorded = told;
  }
}
