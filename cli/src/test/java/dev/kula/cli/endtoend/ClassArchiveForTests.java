package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.cli.Kula;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/** Starts Kula from an archive of the classes that a demo loads. The tests start dozens of JVMs, and loading is much of each. */
final class ClassArchiveForTests {
    private static final String CLASS_PATH = System.getProperty("java.class.path");

    /** Tests that are picked by name start too few to repay the archive. */
    private static final List<String> CLASSES =
            System.getProperty("test") == null ? archive() : List.of("-cp", CLASS_PATH);

    private ClassArchiveForTests() {}

    static List<String> command(List<String> arguments) {
        return command(CLASSES, arguments);
    }

    private static List<String> command(List<String> options, List<String> arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--enable-native-access=ALL-UNNAMED",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                // The JVM's remarks on the archive would go to standard output, among the results.
                "-Xlog:cds*=off",
                "-Dkula.root=" + KulaProcess.ROOT));
        // As in the launcher: on the class path, every start would check this jar's signature.
        Stream.of(CLASS_PATH.split(File.pathSeparator))
                .filter(entry -> entry.contains("bcprov-"))
                .forEach(jar -> command.add("-Xbootclasspath/a:" + jar));
        command.addAll(options);
        command.add(Kula.class.getName());
        command.addAll(arguments);
        return command;
    }

    /** A JVM that cannot write the archive leaves none, and the tests are only slower. */
    private static List<String> archive() {
        try {
            Path folder =
                    Files.createDirectories(Path.of("target", "quick-start").toAbsolutePath());
            Path archive = folder.resolve("classes.jsa");
            Files.deleteIfExists(archive);
            String jars = asJars(folder);
            var rehearsal = new ProcessBuilder(
                    command(List.of("-XX:ArchiveClassesAtExit=" + archive, "-cp", jars), List.of("demo")));
            rehearsal.environment().keySet().removeIf(name -> name.startsWith("KULA_"));
            rehearsal
                    .redirectErrorStream(true)
                    .redirectOutput(folder.resolve("log").toFile());
            rehearsal.start().onExit().join();
            return Files.exists(archive)
                    ? List.of("-XX:SharedArchiveFile=" + archive, "-cp", jars)
                    : List.of("-cp", jars);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The JVM archives no class path that has a folder in it. */
    private static String asJars(Path folder) {
        ToolProvider tool = ToolProvider.findFirst("jar").orElseThrow();
        String[] entries = CLASS_PATH.split(File.pathSeparator);
        for (int at = 0; at < entries.length; at++) {
            if (Files.isDirectory(Path.of(entries[at]))) {
                String jar = folder.resolve(at + ".jar").toString();
                assertThat(tool.run(System.out, System.err, "-c0f", jar, "-C", entries[at], "."))
                        .isZero();
                entries[at] = jar;
            }
        }
        return String.join(File.pathSeparator, entries);
    }
}
