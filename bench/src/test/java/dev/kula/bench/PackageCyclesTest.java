package dev.kula.bench;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.ArchRule;
import dev.kula.matching.Matching;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Refuses a cycle among the packages of any module. It lives in this module because Maven builds it last. */
class PackageCyclesTest {
    private static final Path ROOT = Path.of(System.getProperty("kula.root"));
    /** The released facade lies beside the records that the searches use, so its own calls are left out. */
    private static final ArchRule NO_CYCLES = slices().matching("dev.kula.(**)")
            .should()
            .beFreeOfCycles()
            .ignoreDependency(belongToAnyOf(Matching.class), alwaysTrue());

    /** Only Kula's own classes matter here, and reading the libraries' would take most of the time. */
    @BeforeAll
    static void skipLibraries() {
        ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    }

    static List<String> modules() throws IOException {
        try (Stream<Path> folders = Files.list(ROOT)) {
            return folders.filter(folder -> Files.isDirectory(folder.resolve("src/main/java")))
                    .map(folder -> folder.getFileName().toString())
                    .sorted()
                    .toList();
        }
    }

    /** ArchUnit also fails if it finds no class, so a module that was not compiled cannot pass. */
    @ParameterizedTest
    @MethodSource("modules")
    void noPackageDependsOnItselfThroughOthers(String module) {
        check(ROOT.resolve(module).resolve("target/classes"));
    }

    @Test
    void noSearchCallsBackIntoTheFacade() {
        noClasses()
                .that()
                .resideInAPackage("dev.kula.matching.*")
                .should()
                .dependOnClassesThat(belongToAnyOf(Matching.class))
                .check(new ClassFileImporter().importPath(ROOT.resolve("matching/target/classes")));
    }

    @Test
    void aCycleBetweenAPackageAndItsSubpackageIsRefused(@TempDir Path folder) throws IOException {
        Path outer = Files.writeString(
                folder.resolve("Outer.java"),
                "package dev.kula.sample; public class Outer { dev.kula.sample.part.Inner inner; }");
        Path inner = Files.writeString(
                folder.resolve("Inner.java"),
                "package dev.kula.sample.part; public class Inner { dev.kula.sample.Outer outer; }");
        int status = ToolProvider.getSystemJavaCompiler()
                .run(
                        null,
                        null,
                        null,
                        "-proc:none",
                        "-cp",
                        "",
                        "-d",
                        folder.toString(),
                        outer.toString(),
                        inner.toString());
        assertThat(status).isZero();

        assertThatThrownBy(() -> check(folder))
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll("Cycle detected", "Slice sample.part", "Outer.inner", "Inner.outer");
    }

    private static void check(Path classes) {
        NO_CYCLES.check(new ClassFileImporter().importPath(classes));
    }
}
