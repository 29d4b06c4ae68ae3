package dev.corgi.kie;

import static java.util.Objects.requireNonNull;

import dev.corgi.kie.internal.settings.Options;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a KieSession, as the {@code corgi.*} properties give them. Immutable.
 *
 * @see Corgi#with
 */
public final class Settings {
  final Options options;

  private Settings(Options options) {
    this.options = options;
  }

  /**
   * Returns the settings that a KieSession would get now: those of the system properties, then of
   * the environment, of Spring Boot or MicroProfile Config, and of {@code corgi.properties} on the
   * class path.
   *
   * @throws IllegalArgumentException if a property has a bad value
   */
  public static Settings fromSystemProperties() {
    return new Settings(Options.configured());
  }

  /** Sets {@code corgi.matcher}. {@link Engine#PHREAK} is stock Drools. */
  public Settings matcher(Engine engine) {
    boolean corgi = requireNonNull(engine, "engine") == Engine.CORGI;
    return new Settings(options.withMode(corgi ? Options.Mode.CORGI : Options.Mode.PHREAK));
  }

  /** Sets {@code corgi.matcher=auto}: rules whose joins are all keyed stay on Phreak. */
  public Settings auto() {
    return new Settings(options.withMode(Options.Mode.AUTO));
  }

  /**
   * Sets {@code corgi.matcher=shadow}: Phreak decides and fires, and CORGI matches the same changes
   * beside it. Conditions are evaluated twice.
   *
   * @see #report
   */
  public Settings shadow() {
    return new Settings(options.withMode(Options.Mode.SHADOW));
  }

  /**
   * Sets {@code corgi.report}: the folder in which this JVM leaves what it has seen, for {@code
   * corgi report}. The file is written a few seconds after a change, and when the JVM ends.
   *
   * @param folder null to record nothing
   */
  public Settings report(@Nullable Path folder) {
    return new Settings(
        options.withReport(folder == null ? "" : folder.toAbsolutePath().toString()));
  }

  /**
   * Sets {@code corgi.sample}: the share of KieSessions, from 0 to 1, that shadow mode compares.
   */
  public Settings sample(double share) {
    if (!(share >= 0 && share <= 1)) {
      throw new IllegalArgumentException(
          "corgi.sample is " + share + ". Use a number from 0 to 1.");
    }
    return new Settings(options.withSample(share));
  }

  /**
   * Sets {@code corgi.metrics}: whether the rules are {@linkplain Corgi#counts counted}, and the
   * counts published on JMX and in Micrometer's global registry.
   */
  public Settings metrics(boolean publish) {
    return new Settings(options.withMetrics(publish));
  }

  /**
   * Sets {@code corgi.changes}. True is {@code announced}: a promise that every change of a fact
   * comes with {@code modify} or {@code update}.
   */
  public Settings announcedChanges(boolean announced) {
    return new Settings(options.withAnnounced(announced));
  }

  /**
   * Sets {@code corgi.order}. True is {@code any}: the matches of a rule may fire in another order
   * than Phreak's. That order is deterministic, and no match is missed or repeated. The annotation
   * {@code @corgiOrder("any")} says the same for one rule.
   */
  public Settings anyOrder(boolean any) {
    return new Settings(options.withAnyOrder(any));
  }

  /** Tells whether {@code corgi.order} is {@code any}. */
  public boolean allowsAnyOrder() {
    return options.anyOrder();
  }

  /**
   * Sets {@code corgi.rules.phreak}: the rules that stay on Phreak, as under {@code
   * @matcher("phreak")}.
   *
   * @param names of rules or queries, with or without their package; {@code *} stands for any text
   */
  public Settings rulesOnPhreak(String... names) {
    return new Settings(options.withPhreakRules(List.of(names)));
  }

  /** Sets {@code corgi.fallback}: whether a rule that CORGI cannot run may stay on Phreak. */
  public Settings allowFallback(boolean allow) {
    return new Settings(options.withStrict(!allow));
  }

  /**
   * Sets {@code corgi.lookahead}: how many rows a join stores, over few facts, before it is
   * searched. It must be at least 1, and changes no result.
   */
  public Settings lookahead(int rows) {
    if (rows < 1) {
      throw new IllegalArgumentException("corgi.lookahead is " + rows + ". Use 1 or more.");
    }
    return new Settings(options.withLookahead(rows));
  }

  /** Sets {@code corgi.verify}: whether each use of an index is checked against nested loops. */
  public Settings verify(boolean verify) {
    return new Settings(options.withVerify(verify));
  }

  /** Sets {@code corgi.budget}: the bytes that a KieSession may take beyond linear memory. */
  public Settings budget(long bytes) {
    if (bytes < 0) {
      throw new IllegalArgumentException("corgi.budget is " + bytes + ". Use 0 or more bytes.");
    }
    return new Settings(options.withBudget(bytes));
  }
}
