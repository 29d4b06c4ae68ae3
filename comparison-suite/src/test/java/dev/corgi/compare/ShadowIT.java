package dev.corgi.compare;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.corgi.kie.internal.line.agenda.Run;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Shadow mode on {@code examples/drools-app}, as docs/swapping.md shows it. */
class ShadowIT extends Commands {
  private static final Path EXAMPLE = ROOT.resolve("examples/drools-app/src/main");
  private static final String JAR = ROOT.resolve("comparison-suite/target/corgi.jar").toString();
  private static final String SHADOW = "-Dcorgi.matcher=shadow -Dcorgi.report=target/corgi";

  @BeforeEach
  void compileTheExample() {
    String source = EXAMPLE.resolve("java/com/example/App.java").toString();
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-cp", JAR, "-d", folder.toString(), source))
        .isZero();
  }

  private void runTheExample(String options) throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classPath = String.join(File.pathSeparator, ".", EXAMPLE + "/resources", JAR);
    Run run = start(List.of(java, "-cp", classPath), options + " com.example.App");
    assertThat(run.code()).as(run.err()).isZero();
    assertThat(run.out()).isEqualToIgnoringNewLines("Clash in Atrium at 11");
  }

  @Test
  @Tag("slow")
  void reportMergesTwoJvmsOneOfThemWithoutFlightRecorder() throws Exception {
    runTheExample(SHADOW);
    runTheExample("--limit-modules java.se,jdk.compiler " + SHADOW);

    Run run = corgi("report target/corgi --json");
    assertThat(run.code()).as(run.err()).isZero();
    JsonNode report = run.json();
    assertThat(report.get("verdict").asText()).isEqualTo("IDENTICAL");
    assertThat(report.get("jvms").asInt()).isEqualTo(2);
    assertThat(report.at("/rules/0/seen/rule").asText()).isEqualTo("clash");
    assertThat(report.at("/rules/0/seen/matches").asInt()).isEqualTo(2);
    assertThat(report.at("/rules/0/seen/factsAtPeak").asInt()).isEqualTo(6);
    assertThat(report.at("/rules/1/outcome").asText()).isEqualTo("NO_JOIN");
    assertThat(page("report")).contains("<h1>Identical: ", "2 KieSessions (shadow: 2) in 2 JVMs");
    for (File recording : folder.resolve("target/corgi").toFile().listFiles()) {
      assertThat(Files.readString(recording.toPath())).doesNotContain("Atrium");
    }
  }

  @Test
  void withoutAShadowThereIsNoVerdict() throws Exception {
    runTheExample("-Dcorgi.matcher=auto -Dcorgi.report=target/corgi");
    Run run = corgi("report target/corgi");
    assertThat(run.code()).isEqualTo(3);
    assertThat(run.out())
        .startsWith("No verdict: no KieSession ran with corgi.matcher=shadow.")
        .containsPattern("clash +On CORGI +1 +- +\\d");
  }
}
