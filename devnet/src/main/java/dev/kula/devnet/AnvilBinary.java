package dev.kula.devnet;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds anvil's native binary. The launcher in {@code node_modules/.bin} would hide its failures. */
final class AnvilBinary {
    private AnvilBinary() {}

    static Path find() {
        return find(System.getProperty("kula.anvil"), System.getProperty("kula.root"), System.getenv("PATH"));
    }

    static Path find(@Nullable String named, @Nullable String checkout, @Nullable String searchPath) {
        if (named != null) {
            return Optional.of(Path.of(named))
                    .filter(AnvilBinary::isProgram)
                    .orElseThrow(() -> new DevnetException("kula.anvil names " + named + ", which is not a program"));
        }
        Stream<Path> installed = Optional.ofNullable(checkout).stream()
                .map(root -> Path.of(root, "contracts/node_modules/@foundry-rs", "anvil-" + platform(), "bin/anvil"));
        Stream<Path> onPath = Stream.of(
                        Objects.requireNonNullElse(searchPath, "").split(File.pathSeparator))
                .filter(directory -> !directory.isEmpty())
                .map(directory -> Path.of(directory, "anvil"));
        return Stream.concat(installed, onPath)
                .filter(AnvilBinary::isProgram)
                .findFirst()
                .orElseThrow(() -> new DevnetException("cannot find anvil, which runs the local chains; run"
                        + " `mvn compile` in the Kula checkout to install it, or put Foundry's anvil on the PATH"));
    }

    private static boolean isProgram(Path file) {
        return Files.isRegularFile(file) && Files.isExecutable(file);
    }

    private static String platform() {
        String system = System.getProperty("os.name").startsWith("Mac") ? "darwin" : "linux";
        return system + (System.getProperty("os.arch").equals("aarch64") ? "-arm64" : "-amd64");
    }
}
