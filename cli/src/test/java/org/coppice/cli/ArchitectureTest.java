package org.coppice.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.fasterxml.jackson.core.io.NumberInput;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.coppice.coverage.Coverage;
import org.coppice.io.InputException;
import org.coppice.io.files.FileErrors;
import org.coppice.io.files.TextFiles;
import org.coppice.solver.Status;
import org.coppice.solver.UnsupportedProgramException;
import org.junit.jupiter.api.Test;

/** The direction of dependencies that docs/architecture.md describes. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.coppice");

  @Test
  void dependenciesPointOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("binding")
        .definedBy("org.coppice.highs..")
        .layer("lp")
        .definedBy("org.coppice.lp..")
        .layer("internal")
        .definedBy("org.coppice.internal..")
        .layer("engine")
        .definedBy("org.coppice.benders..")
        .layer("analysis")
        .definedBy("org.coppice.analysis..")
        .layer("workshops")
        .definedBy("org.coppice.flowcontrol..")
        .layer("fitting")
        .definedBy("org.coppice.fit..")
        .layer("cli")
        .definedBy("org.coppice.cli..")
        .whereLayer("binding")
        .mayOnlyBeAccessedByLayers("lp")
        .whereLayer("internal")
        .mayOnlyBeAccessedByLayers("engine", "analysis")
        .whereLayer("engine")
        .mayOnlyBeAccessedByLayers("analysis", "workshops", "cli")
        .whereLayer("analysis")
        .mayOnlyBeAccessedByLayers("workshops", "cli")
        .whereLayer("workshops")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("fitting")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .check(PRODUCT);
  }

  @Test
  void theModelAndTheLpInterfaceKnowNoSolver() {
    noClasses()
        .that()
        .resideInAnyPackage("org.coppice.model", "org.coppice.lp", "org.coppice.parallel")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.coppice.solver",
            "org.coppice.internal",
            "org.coppice.extensive",
            "org.coppice.io..")
        .check(PRODUCT);
  }

  @Test
  void theEngineKnowsNothingOfFilesOrClusters() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "org.coppice.benders.layout",
            "org.coppice.benders.cuts",
            "org.coppice.benders.node",
            "org.coppice.benders.pass",
            "org.coppice.benders.method")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.coppice.io..", "java.nio.file..", "org.apache.spark..")
        .check(PRODUCT);
  }

  @Test
  void theCheckerUsesTheModelAndNoSolver() {
    classes()
        .that()
        .resideInAPackage("org.coppice.checker")
        .should()
        .onlyDependOnClassesThat(
            resideInAnyPackage(
                    "java..", "org.jspecify..", "org.coppice.checker", "org.coppice.model..")
                .or(
                    belongToAnyOf(
                        Coverage.class,
                        InputException.class,
                        FileErrors.class,
                        TextFiles.class,
                        NumberInput.class,
                        Status.class,
                        UnsupportedProgramException.class)))
        .check(PRODUCT);
  }

  @Test
  void noSolverUsesTheChecker() {
    noClasses()
        .that()
        .resideOutsideOfPackages("org.coppice.checker", "org.coppice.cli..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.coppice.checker")
        .check(PRODUCT);
  }

  @Test
  void packagesHaveNoCycles() {
    for (String root : List.of("", "benders.", "io.", "flowcontrol.", "cli.")) {
      slices().matching("org.coppice." + root + "(*)..").should().beFreeOfCycles().check(PRODUCT);
    }
  }
}
