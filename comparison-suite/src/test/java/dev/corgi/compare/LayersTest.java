package dev.corgi.compare;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/** Dependencies point one way. */
class LayersTest {
  private static final JavaClasses ALL =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.corgi");

  @Test
  void packagesHaveNoCycle() {
    slices().matching("dev.corgi.(**)").should().beFreeOfCycles().check(ALL);
  }

  @Test
  void onePackageOfTheAdapterKnowsDroolsInternals() {
    noClasses()
        .that()
        .resideInAnyPackage("dev.corgi.core..", "dev.corgi.kie")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.drools..")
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
