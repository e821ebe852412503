package dev.kula.cli.network;

import dev.kula.agent.keys.PrivateFiles;
import dev.kula.cli.files.JsonFields;
import dev.kula.cli.files.TextFile;
import dev.kula.cli.terminal.BadInputException;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.json.MalformedJsonException;
import dev.kula.protocol.network.Network;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;

/** The network as a JSON file. */
public final class NetworkFile {
    private NetworkFile() {}

    public static Network read(Path file) {
        TextFile text = TextFile.read(file, new ArrayList<>());
        try {
            return Json.read(text.text(), Network.class);
        } catch (MalformedJsonException e) {
            JsonFields.check(text, Network.class);
            throw new BadInputException(file, e.line(), String.valueOf(e.getMessage()));
        }
    }

    /** A reader sees the old file or the new one, never half of one. */
    public static void write(Path file, Network network) {
        Path draft = file.resolveSibling(file.getFileName() + ".new");
        try {
            PrivateFiles.touch(draft);
            Files.writeString(draft, Json.writeIndented(network));
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write " + file, e);
        }
    }
}
