package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Which {@code kula} a test runs: the classes of this build, or the launcher of another checkout. */
record KulaBuildUnderTest(Optional<Path> launcher) {
    static final KulaBuildUnderTest TODAY = new KulaBuildUnderTest(Optional.empty());

    /** These make a short-lived JVM start sooner. The small heap makes unbounded reading fail soon. */
    private static final Map<String, String> ENVIRONMENT =
            Map.of("JDK_JAVA_OPTIONS", "-Xmx256m -XX:TieredStopAtLevel=1 -XX:+UseSerialGC");

    /** The launcher that a system property names, or else today's build. */
    static KulaBuildUnderTest named(String property) {
        return new KulaBuildUnderTest(
                Optional.ofNullable(System.getProperty(property)).map(Path::of));
    }

    /** The checkout of the last release, which {@code .ci/build-release} makes. */
    static Path releasedCheckout() {
        String folder = System.getProperty("kula.released");
        assertThat(folder)
                .withFailMessage("run .ci/build-release FOLDER, and pass -Dkula.released=FOLDER")
                .isNotNull();
        return KulaProcess.ROOT.resolve(folder);
    }

    static KulaBuildUnderTest released() {
        return new KulaBuildUnderTest(Optional.of(releasedCheckout().resolve("kula")));
    }

    KulaProcess start(Path home, List<String> arguments) {
        List<String> command = launcher.map(file -> Stream.concat(Stream.of(file.toString()), arguments.stream())
                        .toList())
                .orElseGet(() -> ClassArchiveForTests.command(arguments));
        return new KulaProcess(home, ENVIRONMENT, arguments.getFirst(), command);
    }

    /** Runs a command to its end. Today's runs in this process, which spares a JVM. */
    CommandResult run(Path home, List<String> arguments) {
        if (launcher.isEmpty()) {
            return CommandResult.kula(arguments.toArray());
        }
        try (KulaProcess process = start(home, arguments)) {
            return new CommandResult(process.status(), process.out(), process.err());
        }
    }
}
