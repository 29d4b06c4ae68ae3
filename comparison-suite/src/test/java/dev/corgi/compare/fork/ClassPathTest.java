package dev.corgi.compare.fork;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which Drools and which matcher a JVM gets. */
public class ClassPathTest {
  @TempDir Path folder;

  /** Reads the setting in the other JVM. */
  public record Setting(String name) implements Task<String> {
    @Override
    public String run() {
      return System.getProperty(name);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "8.44.0.Final, org/drools/mvel/MVELConstraint.class, true, ''",
    "10.1.0.redhat-00001, org/drools/mvel/MVELConstraint.class, true, ''",
    "10.2.0, org/drools/mvel/MVELConstraint.class, false, ''",
    "7.74.1.Final, org/drools/mvel/MVELConstraint.class, false, does not support",
    "10.1.01, org/drools/mvel/MVELConstraint.class, false, does not support",
    "9.44.0.Final, org/drools/core/Any.class, false, without a compiler"
  })
  void usersDroolsIsTakenIfItCanDoTheJob(String version, String entry, boolean taken, String note)
      throws IOException {
    try (ZipOutputStream jar =
        new ZipOutputStream(Files.newOutputStream(folder.resolve("drools.jar")))) {
      jar.putNextEntry(new ZipEntry("drools.versions.properties"));
      jar.write(("drools.version=" + version).getBytes(StandardCharsets.UTF_8));
      jar.putNextEntry(new ZipEntry(entry));
    }
    ClassPath path = new ClassPath(List.of(folder + "/*"));
    assertThat(path.hasUsersDrools()).isEqualTo(taken);
    assertThat(path.has(ClassPath.Part.DECISIONTABLES)).isEqualTo(!taken);
    assertThat(path.notes()).hasSize(note.isEmpty() ? 0 : 1).allMatch(text -> text.contains(note));
  }

  @Test
  void matcherIsASystemProperty() throws IOException {
    try (Fork fork = new Fork(new Caps(64, 300), new ClassPath(List.of()), "auto")) {
      assertThat(fork.ask(new Setting("corgi.matcher"), String.class).get()).isEqualTo("auto");
    }
  }
}
