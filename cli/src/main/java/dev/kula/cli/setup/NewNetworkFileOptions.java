package dev.kula.cli.setup;

import dev.kula.cli.network.HomeFolderOption;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.formats.BadInputException;
import dev.kula.formats.network.NetworkFile;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.network.MarketDescription;
import dev.kula.protocol.network.NetworkConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where a new network file goes. An agent needs the old one to find its journal and its locks, so that is never lost. */
final class NewNetworkFileOptions {
    @Mixin
    HomeFolderOption home = new HomeFolderOption();

    @Option(
            names = "--network",
            paramLabel = "FILE",
            defaultValue = "${env:KULA_NETWORK}",
            description = "The network file to write. Default: $KULA_NETWORK, else network.json under --home.")
    @Nullable
    Path file;

    @Option(names = "--replace", description = "Replace the network file if there is one, and keep a copy beside it.")
    boolean replace;

    Path path() {
        return file == null || file.toString().isEmpty() ? home.networkFile() : file;
    }

    boolean holds(NetworkConfig network) {
        try {
            return Files.exists(path()) && Json.write(NetworkFile.read(path())).equals(Json.write(network));
        } catch (BadInputException unreadable) {
            return false;
        }
    }

    /** Call it before anything is spent. */
    void requireWritable() {
        if (Files.exists(path()) && !replace) {
            throw new BadInputException(path() + " exists; give --replace, which keeps a copy, or another --home");
        }
        requireFolderWritable();
    }

    void requireFolderWritable() {
        Path folder = path().toAbsolutePath().getParent();
        while (folder != null && !Files.exists(folder)) {
            folder = folder.getParent();
        }
        if (Files.isDirectory(path()) || folder == null || !Files.isDirectory(folder) || !Files.isWritable(folder)) {
            throw new BadInputException("cannot write a file at " + path() + "; choose another --home or --network");
        }
    }

    void write(NetworkConfig network, CommandOutput output) throws IOException {
        if (Files.exists(path())) {
            Path copy = IntStream.iterate(1, n -> n + 1)
                    .mapToObj(n -> Path.of(path() + "." + n))
                    .filter(Files::notExists)
                    .findFirst()
                    .orElseThrow();
            Files.copy(path(), copy, StandardCopyOption.COPY_ATTRIBUTES);
            output.warn("the old network file is now " + copy + "; name it with --network to finish its swaps");
        }
        NetworkFile.write(path(), network);
        if (network.isCoordinatorExposed()) {
            output.warn(network.coordinator()
                    + " is plain HTTP, which others on the network can read and change; prefer https://");
        }
    }

    /** Tells the result, with no node's address, since that may hold a key. */
    void report(NetworkConfig network, CommandOutput output, String words) {
        if (output.json()) {
            output.printJson(Map.of(
                    "networkFile",
                    path(),
                    "coordinator",
                    network.coordinator(),
                    "network",
                    Json.plain(MarketDescription.of(network))));
        } else {
            output.out().println(words);
        }
    }
}
