package dev.kula.cli.network;

import dev.kula.protocol.network.NetworkConfig;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The folder of the default network file, the journals and the coordinator's database. */
public final class HomeFolderOption {
    @Option(
            names = "--home",
            paramLabel = "DIR",
            defaultValue = "${env:KULA_HOME}",
            description = "Where Kula keeps its state. Default: $KULA_HOME, else ~/.kula.")
    @Nullable
    Path home;

    public static HomeFolderOption at(Path folder) {
        var option = new HomeFolderOption();
        option.home = folder;
        return option;
    }

    public Path folder() {
        if (home != null && !home.toString().isEmpty()) {
            return home;
        }
        return usualFolder();
    }

    /** The folder of a command that is given neither the option nor the variable. */
    public static Path usualFolder() {
        // The shell expands ~ to $HOME, which can differ from the JVM's user.home.
        return Path.of(Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home")), ".kula");
    }

    public Path networkFile() {
        return folder().resolve("network.json");
    }

    /** Each market has a folder of its own, so that a new devnet never meets the last one's state. */
    public Path folderOf(NetworkConfig network) {
        return folder().resolve("markets").resolve(network.market().toString().substring(2, 18));
    }
}
