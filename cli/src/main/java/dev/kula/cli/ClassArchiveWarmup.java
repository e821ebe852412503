package dev.kula.cli;

import java.io.PrintWriter;
import java.io.Writer;

/** Runs {@code kula match} in its usual ways, so that the launcher can archive the classes that it loads and start sooner. */
public final class ClassArchiveWarmup {
    private ClassArchiveWarmup() {}

    public static void main(String[] files) {
        var nowhere = new PrintWriter(Writer.nullWriter());
        for (String file : files) {
            Kula.run(nowhere, nowhere, "match", file, "--max-legs", "0");
            Kula.run(nowhere, nowhere, "match", file, "--max-legs", "3", "--json");
            Kula.run(nowhere, nowhere, "match", file, "--time-limit", "50ms");
        }
    }
}
