package dev.kula.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The options that the launchers give the JVM, as seen by a {@code java} that prints them. */
class LauncherOptionsTest {
    @ParameterizedTest
    @CsvSource({
        "agent, true",
        "--json trade, true",
        "watch, true",
        "rescue --wait, true",
        "match trade, false",
        "history --home agent, false"
    })
    void onlyACommandThatGuardsFundsExitsAtOnceWhenOutOfMemory(String line, boolean exits, @TempDir Path jdk)
            throws IOException {
        Path java = Files.createDirectory(jdk.resolve("bin")).resolve("java");
        Files.writeString(java, "#!/bin/sh\nprintf '%s\\n' \"$@\"\n");
        Files.setPosixFilePermissions(java, PosixFilePermissions.fromString("rwx------"));
        Path script = Path.of(System.getProperty("kula.root"), "cli/src/archive/libexec/jdk.sh");

        Process launcher = new ProcessBuilder(
                        "bash",
                        "-c",
                        "source \"$0\"; jdk=$1; run_kula classes $2",
                        script.toString(),
                        jdk.toString(),
                        line)
                .start();

        List<String> options = launcher.inputReader().lines().toList();
        assertThat(options).endsWith(line.split(" "));
        assertThat(options.contains("-XX:+ExitOnOutOfMemoryError")).isEqualTo(exits);
    }
}
