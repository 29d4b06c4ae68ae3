package dev.corgi.kie.internal.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.corgi.kie.JavaRules;
import dev.corgi.kie.Logged;
import dev.corgi.kie.OtherJvm;
import dev.corgi.kie.Sessions;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/** Where settings are read. Spring Boot and Quarkus have applications of their own in src/it. */
class SettingSourcesTest {
  @TempDir Path folder;

  private final KieBase base = JavaRules.pairs(1, new ArrayList<>());

  /** Makes a KieSession, then one more after it has set a system property. */
  public static void main(String[] args) {
    KieBase base = JavaRules.pairs(1, new ArrayList<>());
    System.out.println(Logged.during(() -> System.out.println(base.newKieSession().getClass())));
    System.setProperty("corgi.matcher", "auto");
    System.out.println(Logged.during(base::newKieSession));
  }

  @Test
  void systemPropertiesComeFirstThenTheEnvironmentThenTheFile() throws Exception {
    Files.writeString(
        folder.resolve("corgi.properties"), "corgi.matcher=shadow\ncorgi.rules.phreak=r0");
    String output =
        String.join(
            "\n",
            new OtherJvm()
                .first(folder)
                .variable("CORGI_MATCHER", "phreak")
                .variable("CORGI_LOOK_AHEAD", "5")
                .property("corgi.macher", "shadow")
                .run(SettingSourcesTest.class));
    assertThat(output)
        .contains(
            "class org.drools.kiesession.session.StatefulKnowledgeSessionImpl",
            "All rules are on Phreak: corgi.matcher=phreak, from the environment variable"
                + " CORGI_MATCHER.",
            "corgi.macher, from a system property, is no setting of CORGI and has no effect. Did"
                + " you mean corgi.matcher?",
            "CORGI_LOOK_AHEAD, from the environment, is no setting of CORGI and has no effect. Did"
                + " you mean CORGI_LOOKAHEAD?",
            "0 rules on CORGI, 1 on Phreak, 0 without a join; corgi.matcher=auto, from a system"
                + " property.");
  }

  @Test
  void fileOfTheContextLoaderIsReadEvenBehindAByteOrderMark() throws IOException {
    List<String> lines =
        withFile(
            "\uFEFFcorgi.matcher = Shadow\ncorgi.falback=fail",
            () ->
                Logged.during(
                    () -> assertThat(Sessions.isShadowed(base.newKieSession())).isTrue()));
    assertThat(lines)
        .satisfiesExactly(
            mode -> assertThat(mode).endsWith("corgi.matcher=shadow, from corgi.properties."),
            typo ->
                assertThat(typo)
                    .contains("corgi.falback, from corgi.properties", "mean corgi.fallback?"));
    assertThat(Sessions.isShadowed(base.newKieSession())).isFalse();
  }

  @Test
  void badValueIsRefusedWithItsOrigin() {
    assertThatThrownBy(() -> withFile("corgi.matcher=off", base::newKieSession))
        .hasMessage(
            "corgi.matcher is \"off\", from corgi.properties. Use corgi, phreak, auto or shadow.");
  }

  @Test
  void fileThatCannotBeReadLeavesAllOnPhreak() throws IOException {
    KieSession session = withFile("corgi.report=C:\\users\\me", base::newKieSession);
    assertThat(session.getClass().getName()).startsWith("org.drools.");
  }

  private <T> T withFile(String text, Supplier<T> action) throws IOException {
    Files.writeString(folder.resolve("corgi.properties"), text);
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, before)) {
      thread.setContextClassLoader(loader);
      return action.get();
    } finally {
      thread.setContextClassLoader(before);
    }
  }
}
