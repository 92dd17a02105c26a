package org.chainfold;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.chainfold.aggregation.Estimate;
import org.chainfold.aggregation.Integrator;
import org.chainfold.linalg.Internal;
import org.chainfold.scheduler.Outlook;
import org.chainfold.scheduler.Planner;
import org.chainfold.scheduler.Strategy;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> LAYERS =
      List.of(
          "linalg",
          "chain",
          "diagram",
          "aggregation",
          "scheduler",
          "equations",
          "arnoldi",
          "chebyshev",
          "shiftinvert",
          "exlump",
          "smallest",
          "squaring",
          "rare",
          "window",
          "language",
          "drift",
          "matrixfree",
          "symbolic",
          "logic",
          "solve",
          "derivative",
          "check",
          "io",
          "compare",
          "report",
          "bench",
          "cli");
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(
              location -> !location.matches(Pattern.compile(".*/(jmh_generated|templates)/.*")))
          .importPackages("org.chainfold");

  private static String[] packages(int from, int to) {
    return LAYERS.subList(from, to).stream()
        .map(layer -> "org.chainfold." + layer + "..")
        .toArray(String[]::new);
  }

  @Test
  void aPackageUsesOnlyThoseBeforeIt() {
    for (int layer = 1; layer < LAYERS.size(); layer++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(0, layer))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(layer, LAYERS.size()))
          .check(CLASSES);
    }
    noClasses()
        .that()
        .resideInAPackage("..exlump")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("..arnoldi")
        .check(CLASSES);
  }

  @Test
  void nothingBeforeIoKnowsAFile() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(0, LAYERS.indexOf("io")))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.nio.file..", "java.io")
        .check(CLASSES);
  }

  @Test
  void theLibraryNeitherPrintsNorExitsNorNeedsOptionalJars() {
    String[] library = packages(0, LAYERS.indexOf("report"));
    noClasses()
        .that()
        .resideInAnyPackage(library)
        .should()
        .accessField(System.class, "out")
        .orShould()
        .accessField(System.class, "err")
        .orShould()
        .callMethod(System.class, "exit", int.class)
        .orShould()
        .dependOnClassesThat()
        .resideInAnyPackage("picocli..", "org.openjdk.jmh..", "gg.jte..")
        .check(CLASSES);
    noClasses()
        .that()
        .resideInAnyPackage(library)
        .and()
        .haveNameNotMatching(".*\\.(Json|JsonText|Packaging)(\\$.*)?")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("com.fasterxml..", "org.tukaani..")
        .check(CLASSES);
  }

  @Test
  void theLibraryPromisesOnlyTheTypesThatItsManualLists() throws IOException {
    String manual = Files.readString(Path.of("docs/library.md"));
    assertThat(
            CLASSES.stream()
                .filter(
                    type ->
                        type.isTopLevelClass() && type.getModifiers().contains(JavaModifier.PUBLIC))
                .filter(type -> !type.isAnnotatedWith(Internal.class))
                .map(JavaClass::getSimpleName))
        .isNotEmpty()
        .allSatisfy(name -> assertThat(manual.contains("`" + name + "`")).as(name).isTrue());
  }

  @Test
  void theMutationRunCoversEveryClassThatMakesABound() throws IOException {
    List<String> mutated =
        Pattern.compile("<param>~(.*)</param>")
            .matcher(Files.readString(Path.of("pom.xml")))
            .results()
            .map(found -> found.group(1))
            .toList();
    Pattern allowance =
        Pattern.compile(
            "ROUNDOFF|STORAGE_ERROR|ErrorBound\\.of|new ErrorBound|Math\\.next(Up|Down)\\b");
    List<String> others = new ArrayList<>();
    for (JavaClass type : CLASSES) {
      Path source = Path.of("src/main/java", type.getName().replace('.', '/') + ".java");
      if (Files.exists(source)
          && allowance.matcher(Files.readString(source)).find()
          && mutated.stream().noneMatch(type.getName()::matches)) {
        others.add(type.getSimpleName());
      }
    }
    // These define or test against the roundoff, or only read, pass on or print a bound.
    assertThat(others)
        .containsExactlyInAnyOrder(
            "Distributions",
            "Eigenvectors",
            "LumpingEstimate",
            "MarkovChain",
            "Rationals",
            "Reducer",
            "ReductionReader",
            "Schur",
            "SensitivityView",
            "SolutionView",
            "StepMatrices",
            "Vectors");
  }

  /** The classes outside the scheduler that call some methods. */
  private static List<String> callers(Class<?> owner, String... methods) {
    return CLASSES.stream()
        .filter(type -> !type.getPackageName().endsWith("scheduler"))
        // An integrator may read its own estimate.
        .filter(type -> !type.isAssignableTo(Integrator.class))
        .filter(
            type ->
                type.getCodeUnitAccessesFromSelf().stream()
                    .anyMatch(
                        call ->
                            call.getTargetOwner().isAssignableTo(owner)
                                && List.of(methods).contains(call.getName())))
        .map(type -> type.getName().replaceAll(".*\\.|\\$.*", ""))
        .distinct()
        .toList();
  }

  @Test
  void onlyTheSchedulerComparesMethods() {
    assertThat(callers(Strategy.class, "outlook", "job")).isEmpty();
    assertThat(callers(Outlook.class, "likely")).isEmpty();
    // The driver hands the estimates of the integrators to the planner, and asks about its choice.
    assertThat(callers(Integrator.class, "estimate")).containsExactly("Driver");
    assertThat(callers(Planner.class, "choose", "insist")).containsExactly("Driver");
    assertThat(callers(Planner.Offer.class, "work"))
        .containsExactlyInAnyOrder("Driver", "Shortfalls");
    // These pass an estimate on, to the user as advice in the end.
    assertThat(callers(Estimate.class, "work"))
        .containsExactlyInAnyOrder(
            "Driver", "RunStatistics", "Forecast", "ChainStrategies", "Advisor");
  }
}
