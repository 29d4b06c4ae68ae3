package dev.corgi.compare;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Dependencies point one way. */
class LayersTest {
  // A star stands for at least one character, so "line*" would miss the newest line.
  private static final String LINES = "dev.corgi.kie.internal.[line|line*]..";
  private static final String BOOT = "dev.corgi.kie.internal.boot";
  private static final byte JAVA_8 = 52;
  private static final JavaClasses ALL =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.corgi");

  @Test
  void packagesHaveNoCycle() {
    slices().matching("dev.corgi.(**)").should().beFreeOfCycles().check(ALL);
  }

  @Test
  void onlyTheLinesAndTheServiceKnowDroolsInternals() {
    noClasses()
        .that()
        .resideOutsideOfPackages(LINES, BOOT, "dev.corgi.compare..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.drools..")
        .check(ALL);
  }

  @Test
  void nothingOutsideALineNamesIt() {
    slices()
        .matching("dev.corgi.kie.internal.(line|line*)..")
        .should()
        .notDependOnEachOther()
        .check(ALL);
    noClasses()
        .that()
        .resideOutsideOfPackage(LINES)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(LINES)
        .check(ALL);
  }

  @Test
  void whatDroolsLoadsFirstNeedsNothingElseAndRunsOnJava8() throws IOException {
    noClasses()
        .that()
        .resideInAPackage(BOOT)
        .should()
        .dependOnClassesThat(resideInAPackage("dev.corgi..").and(resideOutsideOfPackage(BOOT)))
        .check(ALL);
    for (JavaClass type : ALL.that(resideInAPackage(BOOT))) {
      try (InputStream in =
          ClassLoader.getSystemResourceAsStream(type.getName().replace('.', '/') + ".class")) {
        assertThat(in.readNBytes(8)[7]).as("class file version of %s", type).isEqualTo(JAVA_8);
      }
    }
  }

  /** A class outside it that a line replaced would be a copy, which falls behind. */
  @Test
  void olderLinesReplaceOnlyClassesOfTheSeam() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("../corgi-kie-adapter/src/main/lines"))) {
      assertThat(files.filter(file -> file.toString().endsWith(".java")))
          .isNotEmpty()
          .allSatisfy(
              file ->
                  assertThat(file)
                      .content()
                      .startsWith("package dev.corgi.kie.internal.line.own;"));
    }
    noClasses()
        .that()
        .resideInAPackage("dev.corgi.kie.internal.[line|line*].own")
        .should()
        .dependOnClassesThat(resideInAPackage(LINES).and(resideOutsideOfPackage("..own")))
        .check(ALL);
  }

  @Test
  void suiteUsesOnlyTheApi() {
    noClasses()
        .that()
        .resideInAPackage("dev.corgi.compare..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("dev.corgi.core.internal..", "dev.corgi.kie.internal..")
        .check(ALL);
  }
}
