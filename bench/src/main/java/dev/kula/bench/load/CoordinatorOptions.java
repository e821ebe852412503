package dev.kula.bench.load;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The command-line options that configure the coordinator under load. */
final class CoordinatorOptions {
    @Option(names = "--db", paramLabel = "URL", description = "An empty database. Default: a new SQLite file.")
    @Nullable
    String database;

    @Option(names = "--flag", paramLabel = "FLAG", description = "For kula coordinator, as in --flag=--time-limit=2s.")
    List<String> flags = new ArrayList<>();

    @Option(names = "--jvm-option", paramLabel = "OPTION", description = "For the coordinator's JVM.")
    List<String> jvmOptions = new ArrayList<>();

    @Option(
            names = "--profile",
            paramLabel = "FOLDER",
            description = "Save a flight recording of the coordinator in each part here.")
    @Nullable
    Path profiles;
}
