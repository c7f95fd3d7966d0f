package so3lab;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String[] LAYERS =
      Stream.of(
              "internal",
              "geometry",
              "data",
              "filter",
              "io",
              "simulation",
              "study",
              "plot",
              "notebook")
          .map(name -> "so3lab." + name + "..")
          .toArray(String[]::new);

  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("so3lab");

  @Test
  void eachPackageUsesOnlyThoseBeforeIt() {
    classes().should().resideInAnyPackage(LAYERS).check(LIBRARY);
    for (int i = 0; i < LAYERS.length - 1; i++) {
      noClasses()
          .that()
          .resideInAPackage(LAYERS[i])
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(Arrays.copyOfRange(LAYERS, i + 1, LAYERS.length))
          .check(LIBRARY);
    }
  }

  @Test
  void onlyTheNotebookPackageKnowsOfAKernel() {
    noClasses()
        .that()
        .resideOutsideOfPackage("so3lab.notebook..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.github.spencerpark..")
        .check(LIBRARY);
  }
}
