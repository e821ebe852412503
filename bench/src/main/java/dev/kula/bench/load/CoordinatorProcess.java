package dev.kula.bench.load;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.cli.Kula;
import dev.kula.formats.network.NetworkFile;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.network.NetworkConfig;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Runs {@code kula coordinator} in its own JVM, and measures it from outside. */
final class CoordinatorProcess implements AutoCloseable {
    private static final Path TOOLS = Path.of(System.getProperty("java.home"), "bin");
    private static final Pattern FULL_COLLECTION = Pattern.compile("Pause Full .*->(\\d+)M");

    private final Process process;
    private final Thread reaper;
    private final Path folder;
    private final @Nullable Path profiles;
    private final CoordinatorApiClient api;
    private final Duration startTime;

    private CoordinatorProcess(List<String> command, Path folder, @Nullable Path profiles) throws IOException {
        long began = System.nanoTime();
        Path log = folder.resolve("coordinator.log");
        var builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.appendTo(log.toFile()));
        // The user's own key or network must never reach a load run.
        builder.environment().keySet().removeIf(name -> name.startsWith("KULA_"));
        this.process = builder.start();
        this.reaper = new Thread(process::destroyForcibly);
        Runtime.getRuntime().addShutdownHook(reaper);
        String ready = process.inputReader(StandardCharsets.UTF_8).readLine();
        if (ready == null) {
            close();
            throw new IllegalStateException("the coordinator did not start: " + Files.readString(log));
        }
        this.api = new CoordinatorApiClient(
                URI.create(Json.read(ready, JsonNode.class).path("coordinator").asText()));
        this.startTime = Duration.ofNanos(System.nanoTime() - began);
        this.folder = folder;
        this.profiles = profiles;
    }

    /** Starts it, and returns once it listens. A second start in the same folder reopens the same database. */
    static CoordinatorProcess start(NetworkConfig network, Path folder, CoordinatorOptions options, String... flags)
            throws IOException {
        Path networkFile = Files.createDirectories(folder).resolve("network.json");
        NetworkFile.write(networkFile, network);
        List<String> command = new ArrayList<>(List.of(
                TOOLS.resolve("java").toString(),
                "-Xmx1g",
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:+DisplayVMOutputToStderr",
                "-Djava.io.tmpdir=" + folder,
                "-Xlog:gc:file=" + folder.resolve("gc.log"),
                "--enable-native-access=ALL-UNNAMED"));
        command.addAll(options.jvmOptions);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Kula.class.getName()));
        command.addAll(List.of("coordinator", "--json", "--port=0", "--home=" + folder, "--network=" + networkFile));
        command.addAll(List.of("--address-rate=1000000", "--owner-rate=1000000"));
        command.addAll(List.of("--relayer-gas=unlimited", "--relayer-owner-gas=unlimited"));
        // Otherwise the coordinator closes an idle connection at the same time as the JDK's client would, and a request
        // can be lost in that race.
        command.add("--client-timeout=600s");
        if (options.database != null) {
            command.add("--db=" + options.database);
        }
        command.addAll(List.of(flags));
        command.addAll(options.flags);
        return new CoordinatorProcess(command, folder, options.profiles);
    }

    CoordinatorApiClient api() {
        return api;
    }

    Duration startTime() {
        return startTime;
    }

    /** The CPU time of all its threads, including the compiler's and the garbage collector's. */
    Duration cpuTime() {
        return process.info()
                .totalCpuDuration()
                .orElseThrow(() -> new IllegalStateException("the coordinator has stopped"));
    }

    /** Forces a full collection, so call it while nothing is being timed. */
    long liveHeapMib() throws IOException, InterruptedException {
        jcmd("GC.run");
        return FULL_COLLECTION
                .matcher(Files.readString(folder.resolve("gc.log")))
                .results()
                .map(collection -> Long.parseLong(collection.group(1)))
                .toList()
                .getLast();
    }

    void startProfile() throws IOException, InterruptedException {
        if (profiles != null) {
            jcmd("JFR.start", "name=load", "settings=profile");
        }
    }

    void saveProfile(String part) throws IOException, InterruptedException {
        if (profiles != null) {
            Path file = Files.createDirectories(profiles).resolve(part + ".jfr");
            jcmd("JFR.stop", "name=load", "filename=" + file.toAbsolutePath());
        }
    }

    private void jcmd(String... words) throws IOException, InterruptedException {
        var command = new ArrayList<>(List.of(TOOLS.resolve("jcmd").toString(), Long.toString(process.pid())));
        command.addAll(List.of(words));
        Process tool = new ProcessBuilder(command).redirectErrorStream(true).start();
        String said = new String(tool.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (tool.waitFor() != 0) {
            throw new IllegalStateException("jcmd " + words[0] + " failed: " + said);
        }
    }

    /** Kills it, as {@code kill -9} does. */
    void kill() {
        process.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        kill();
        Runtime.getRuntime().removeShutdownHook(reaper);
    }
}
