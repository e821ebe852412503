package dev.kula.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.AutoComplete;

/** Writes the archive's bash completion to the file named. */
public final class BashCompletionWriter {
    private BashCompletionWriter() {}

    public static void main(String[] args) throws IOException {
        Files.writeString(Path.of(args[0]), AutoComplete.bash("kula", Kula.commandLine()));
    }
}
