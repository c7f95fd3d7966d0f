package so3lab;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** Each package with its rooms, from the bottom up. */
  private static final List<String> LAYERS =
      List.of(
          "internal: algebra stream",
          "geometry:",
          "data:",
          "filter: core riccati chordal classic linear strapdown imu",
          "simulation:",
          "control:",
          "study: allan audit",
          "io: common file text table convert sheet vendor column clock unit check",
          "plot: canvas chart scene recipe",
          "notebook: display shell kernel course");

  private static final List<String> PACKAGES =
      LAYERS.stream().map(layer -> "so3lab." + layer.substring(0, layer.indexOf(':'))).toList();

  private static final List<String> ROOMS = LAYERS.stream().flatMap(l -> rooms(l)).toList();

  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("so3lab");

  private static Stream<String> rooms(String layer) {
    List<String> names = List.of(layer.split(":? |:", 0));
    return names.stream().skip(1).map(room -> "so3lab." + names.get(0) + "." + room);
  }

  private static Stream<JavaClass> files() {
    return LIBRARY.stream()
        .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"));
  }

  @Test
  void eachPackageUsesOnlyThoseBeforeIt() {
    usesOnlyEarlier(PACKAGES);
  }

  @Test
  void eachRoomUsesOnlyThoseBeforeIt() {
    usesOnlyEarlier(ROOMS);
  }

  @Test
  void noTwoFoldersUseEachOther() {
    slices().matching("so3lab.(**)").should().beFreeOfCycles().check(LIBRARY);
  }

  @Test
  void smallAlgebraIsOursOrEjmls() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.commons.math3.linear..", "com.google.common..")
        .check(LIBRARY);
  }

  private static void usesOnlyEarlier(List<String> order) {
    for (int i = 0; i < order.size() - 1; i++) {
      noClasses()
          .that()
          .resideInAPackage(order.get(i) + "..")
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(order.stream().skip(i + 1).map(p -> p + "..").toArray(String[]::new))
          .check(LIBRARY);
    }
  }

  @Test
  void eachFolderIsListedSmallAndSaysItsJob() {
    assertThat(files().map(JavaClass::getPackageName).distinct())
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(PACKAGES.stream(), ROOMS.stream()).toList())
        .allSatisfy(
            name -> {
              Stream<JavaClass> open =
                  files()
                      .filter(
                          type ->
                              type.getPackageName().equals(name)
                                  && type.getModifiers().contains(JavaModifier.PUBLIC));
              assertThat(open).as("public types in " + name).hasSizeLessThanOrEqualTo(18);
              assertThat(Stream.of("core", "logs", "plots", "kernel", "course"))
                  .as("modules with a package-info.java of " + name)
                  .filteredOn(
                      module ->
                          Files.exists(
                              Path.of(
                                  module,
                                  "src/main/java",
                                  name.replace('.', '/'),
                                  "package-info.java")))
                  .hasSize(1);
            });
  }

  @Test
  void eachNameMeansOneThing() {
    assertThat(files().map(JavaClass::getSimpleName)).doesNotHaveDuplicates();
  }

  @Test
  void onlyOneRoomKnowsOfAKernel() {
    noClasses()
        .that()
        .resideOutsideOfPackage("so3lab.notebook.kernel")
        .and()
        .haveNameNotMatching(".*\\.(KernelMain|Rehearsal|JJavaBridge)")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.github.spencerpark..", "org.dflib.jjava..")
        .check(LIBRARY);
  }
}
