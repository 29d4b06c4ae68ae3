package dev.corgi.kie.internal.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.corgi.kie.Corgi;
import dev.corgi.kie.Engine;
import dev.corgi.kie.Recorded;
import dev.corgi.kie.RuleCounts;
import dev.corgi.kie.RuleStatus;
import dev.corgi.kie.Settings;
import io.micrometer.core.instrument.Metrics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.io.ResourceType;
import org.kie.api.runtime.KieSession;
import org.kie.internal.utils.KieHelper;

/** The counts of rules. They last as long as the JVM, so each test has a package of its own. */
class CountsTest {
  private static final Settings COUNTED = Settings.fromSystemProperties().metrics(true);

  @TempDir Path folder;

  private static KieBase rules(String packageName, String more) {
    return new KieHelper()
        .addContent(
            "package "
                + packageName
                + "; rule \"a, b: *\" when $a : Integer() Integer(this > $a) then end rule one when"
                + " Integer() then end "
                + more,
            ResourceType.DRL)
        .build();
  }

  private static void run(KieBase base, Settings settings) {
    KieSession session = Corgi.newKieSession(base, settings);
    IntStream.range(0, 4).forEach(session::insert);
    session.fireAllRules();
    session.dispose();
  }

  private static RuleCounts counts(String packageName, String rule) {
    return Corgi.counts().stream()
        .filter(counts -> counts.packageName().equals(packageName) && counts.rule().equals(rule))
        .findFirst()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({
    "corgi, false, true",
    "auto, false, true",
    "shadow, true, true",
    "phreak, true, false"
  })
  void everyModeCounts(String mode, boolean onPhreak, boolean onCorgi) {
    Settings settings =
        switch (mode) {
          case "auto" -> COUNTED.auto();
          case "shadow" -> COUNTED.shadow();
          default -> COUNTED.matcher(onCorgi ? Engine.CORGI : Engine.PHREAK);
        };
    KieBase base = rules("counted." + mode, "");
    run(base, settings);
    run(base, settings);
    RuleCounts pairs = counts("counted." + mode, "a, b: *");
    assertThat(pairs.firings()).isEqualTo(12);
    assertThat(pairs.phreakNanos() > 0).isEqualTo(onPhreak);
    assertThat(pairs.corgiNanos() > 0).isEqualTo(onCorgi);
    assertThat(pairs.phreakRows()).isEqualTo(onPhreak ? 6 : 0);
    assertThat(pairs.corgiRows()).isEqualTo(onCorgi ? 6 : 0);
    assertThat(counts("counted." + mode, "one").firings()).isEqualTo(8);
  }

  @Test
  void nothingIsCountedUnasked() {
    run(rules("uncounted", ""), COUNTED.metrics(false).matcher(Engine.CORGI));
    assertThat(Corgi.counts()).extracting(RuleCounts::packageName).doesNotContain("uncounted");
  }

  @Test
  void countsAndFallbacksAreOnJmxAndInMicrometer() throws Exception {
    SimpleMeterRegistry registry = new SimpleMeterRegistry();
    Metrics.addRegistry(registry);
    try {
      run(
          rules("published", "query q Long() end rule pulls when Short() ?q() then end"),
          COUNTED.matcher(Engine.CORGI).allowFallback(true));
      System.gc();
      ObjectName name =
          new ObjectName(
              "dev.corgi:type=Rule,package=\"published\",name=" + ObjectName.quote("a, b: *"));
      assertThat(ManagementFactory.getPlatformMBeanServer().getAttribute(name, "Firings"))
          .isEqualTo(6L);
      assertThat(
              registry
                  .get("corgi.rule.firings")
                  .tags("package", "published", "rule", "a, b: *")
                  .functionCounter()
                  .count())
          .isEqualTo(6);
      assertThat(
              Stream.of("a, b: *", "pulls")
                  .map(
                      rule ->
                          registry
                              .get("corgi.rule.fallback")
                              .tags("package", "published", "rule", rule)
                              .gauge()
                              .value()))
          .containsExactly(0.0, 1.0);
    } finally {
      Metrics.removeRegistry(registry);
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 0, 0", "0.5, 100, 300", "1, 400, 400"})
  void sampleIsTheShareOfSessionsThatAreCompared(double share, long least, long most) {
    KieBase base = rules("sampled", "");
    for (int i = 0; i < 400; i++) {
      run(base, Recorded.shadow(folder).sample(share));
    }
    Recorded rule = Recorded.in(folder).rule("a, b: *");
    assertThat(rule.sum("compared")).isBetween(least, most);
    assertThat(rule.sum("compared") + rule.sum("uncompared")).isEqualTo(400);
    assertThat(rule.sum("firings")).isEqualTo(2400);
  }

  @ParameterizedTest
  @ValueSource(strings = {"5%", "1.5", "-0.1", "NaN", "0,5"})
  void badSampleIsRefusedByName(String value) {
    System.setProperty("corgi.sample", value);
    try {
      assertThatThrownBy(Settings::fromSystemProperties)
          .hasMessageContainingAll("corgi.sample", value, "0 to 1");
    } finally {
      System.clearProperty("corgi.sample");
    }
  }

  @Test
  void autoTakesNoRuleThatShadowModeCannotCompare() {
    KieBase base =
        rules(
            "calling",
            "query above(Long $x) Long(this > $x) end rule caller when $l : Long() Short()"
                + " above($l;) then end");
    KieSession session =
        Corgi.newKieSession(base, COUNTED.auto().anyOrder(true).allowFallback(false));
    assertThat(Corgi.rules(session))
        .filteredOn(rule -> rule.matcher() == Engine.CORGI)
        .extracting(RuleStatus::rule)
        .containsExactly("a, b: *");
    session.dispose();
  }
}
