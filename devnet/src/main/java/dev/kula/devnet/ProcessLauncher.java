package dev.kula.devnet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;

/** Runs a node as a child process that ends with this JVM, however the JVM ends. */
final class ProcessLauncher implements NodeLauncher {
    /**
     * The shell becomes the node, and leaves behind a watcher that kills it when standard input closes. The kernel closes
     * that pipe even after {@code kill -9}, when no shutdown hook runs.
     */
    private static final String TETHER = """
            exec 3<&0
            (read -r _ <&3; kill -9 $$) >/dev/null 2>&1 &
            exec "$@"
            """;

    /** Ctrl-C goes to a whole process group. Outside it, a node lasts until those who use it have stopped. */
    private static final Path SETSID = Path.of("/usr/bin/setsid");

    private static final String LISTENING = "Listening on ";
    private static final int START_SECONDS = 30;

    private final Path program;
    private final List<String> firstArguments;

    ProcessLauncher(Path program, String... firstArguments) {
        this.program = program;
        this.firstArguments = List.of(firstArguments);
    }

    @Override
    public Running launch(List<String> arguments, int port) {
        var command = new ArrayList<>(List.of("/bin/sh", "-c", TETHER, "kula-devnet", program.toString()));
        if (Files.isExecutable(SETSID)) {
            command.addFirst(SETSID.toString());
        }
        command.addAll(firstArguments);
        command.addAll(List.of("--host", "127.0.0.1", "--port", Integer.toString(port)));
        command.addAll(arguments);
        Process process;
        try {
            process = new ProcessBuilder(command).redirectErrorStream(true).start();
        } catch (IOException e) {
            throw new DevnetException("cannot run " + program, e);
        }
        var address = new CompletableFuture<URI>();
        Thread.ofPlatform().daemon().name("node-output").start(() -> follow(process, port, address));
        try {
            return new Running(
                    address.orTimeout(START_SECONDS, TimeUnit.SECONDS).join(), () -> stop(process));
        } catch (CompletionException e) {
            stop(process);
            throw e.getCause() instanceof DevnetException explained
                    ? explained
                    : new DevnetException(program + " did not listen within " + START_SECONDS + " s");
        }
    }

    /** Reads to the end, since a node stalls once its pipe is full. */
    private void follow(Process process, int port, CompletableFuture<URI> address) {
        var said = new StringBuilder();
        try (BufferedReader output = process.inputReader(UTF_8)) {
            output.lines().filter(line -> !address.isDone()).forEach(line -> {
                if (line.startsWith(LISTENING)) {
                    address.complete(URI.create("http://" + line.substring(LISTENING.length())));
                } else {
                    said.append(line).append('\n');
                }
            });
        } catch (IOException | UncheckedIOException e) {
            said.append(e.getMessage());
        }
        String cause = said.indexOf("already in use") >= 0
                ? "port " + port + " is in use; stop what listens there, or choose another with --port"
                : program + " did not start: " + said.toString().strip();
        address.completeExceptionally(new DevnetException(cause));
    }

    private static void stop(Process process) {
        process.destroyForcibly().onExit().join();
    }
}
