package dev.corgi.kie.internal.boot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Corgi;
import dev.corgi.kie.DroolsVersion;
import dev.corgi.kie.Engine;
import dev.corgi.kie.JavaRules;
import dev.corgi.kie.OtherJvm;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Twins;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.runtime.KieSession;

/** The Drools of the tests, under other names. */
class VendorBuildTest {
  @TempDir Path folder;

  /** Prints the firings of a rule and its matcher. */
  public static void main(String[] args) {
    List<String> log = new ArrayList<>();
    KieSession session = JavaRules.pairs(2, log).newKieSession();
    Twins.fill(session, 2);
    session.fireAllRules();
    JavaRules.pairs(1, log).newKieSession().dispose();
    System.out.println(log + " on " + Corgi.rules(session).get(0).matcher());
    if (Corgi.rules(session).get(0).matcher() == Engine.CORGI) {
      Sessions.assertPhreakIsEmpty(session);
    }
    session.dispose();
  }

  /** This also holds that a line has all it uses on each release that it serves. */
  @Test
  void countsAsItsBaseVersion() throws Exception {
    assertThat(runAs(DroolsVersion.name() + "-redhat-00001"))
        .containsExactly("[A0B0, A1B1] on CORGI");
  }

  @Test
  void staysOnPhreakIfItsInternalsDiffer() throws Exception {
    String claimed = DroolsVersion.isBefore(10, 2) ? "10.2.0.redhat-00001" : "10.1.0.redhat-00001";
    assertThat(runAs(claimed))
        .satisfiesExactly(
            warning ->
                assertThat(warning)
                    .matches("WARN Drools " + claimed + " differs from .* in org\\.drools\\..*"),
            result -> assertThat(result).isEqualTo("[A0B0, A1B1] on PHREAK"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"10.3.0", "10.2.01"})
  void otherVersionGetsOneLineAndPhreak(String version) throws Exception {
    assertThat(runAs(version))
        .containsExactly(
            "WARN CORGI supports Drools 8.44.0, 8.44.2, 9.44.0, 10.0.0, 10.1.0 and 10.2.0, but this"
                + " is Drools "
                + version
                + ". All rules stay on Phreak.",
            "[A0B0, A1B1] on PHREAK");
  }

  private List<String> runAs(String version) throws Exception {
    Files.writeString(folder.resolve("drools.versions.properties"), "drools.version=" + version);
    return new OtherJvm()
        .first(folder)
        .property("logback.configurationFile", "warnings-logback.xml")
        .run(VendorBuildTest.class);
  }
}
