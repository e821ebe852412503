package dev.kula.formats.network;

import dev.kula.agent.keys.OwnerOnlyFiles;
import dev.kula.formats.BadInputException;
import dev.kula.formats.json.JsonRecordFieldChecker;
import dev.kula.formats.text.TextFile;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.json.MalformedJsonException;
import dev.kula.protocol.network.NetworkConfig;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;

/** Reads and writes the network file, which is JSON. */
public final class NetworkFile {
    private static final String SYNTAX =
            "; JSON takes straight double quotes, no comments and no comma after a last item";

    private NetworkFile() {}

    public static NetworkConfig read(Path file) {
        return read(file, new ArrayList<>());
    }

    public static NetworkConfig read(Path file, List<String> warnings) {
        TextFile text = TextFile.read(file, warnings);
        if (text.text().isBlank()) {
            throw new BadInputException(file, 1, "the file is empty; it should hold a JSON object, in { }");
        }
        try {
            return Json.read(text.text(), NetworkConfig.class);
        } catch (MalformedJsonException e) {
            JsonRecordFieldChecker.check(text, NetworkConfig.class);
            String cause = String.valueOf(e.getMessage());
            throw new BadInputException(file, e.line(), cause.endsWith("not valid JSON") ? cause + SYNTAX : cause);
        }
    }

    /** Replaces the file atomically, so that a reader never sees half of it. */
    public static void write(Path file, NetworkConfig network) {
        Path draft = file.resolveSibling(file.getFileName() + ".new");
        try {
            OwnerOnlyFiles.touch(draft);
            Files.writeString(draft, Json.writeIndented(network));
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write " + file, e);
        }
    }
}
