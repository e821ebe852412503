package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.protocol.json.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/** The real program in a process of its own, as a user runs it in a terminal. */
final class KulaProcess implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofSeconds(90);
    static final Path ROOT = Path.of(System.getProperty("kula.root")).normalize();
    private static final AtomicInteger NEXT_PORT =
            new AtomicInteger(20_000 + 100 * (int) (ProcessHandle.current().pid() % 100));

    private final Process process;
    private final Path out;
    private final Path err;

    KulaProcess(Path home, Map<String, String> environment, List<String> arguments) {
        this(home, environment, arguments.getFirst(), ClassArchiveForTests.command(arguments));
    }

    KulaProcess(Path home, Map<String, String> environment, String label, List<String> command) {
        try {
            out = Files.createTempFile(home, label, ".out");
            err = Files.createTempFile(home, label, ".err");
            var builder =
                    new ProcessBuilder(command).redirectOutput(out.toFile()).redirectError(err.toFile());
            builder.environment().keySet().removeIf(name -> name.startsWith("KULA_"));
            builder.environment().put("HOME", home.toString());
            builder.environment().putAll(environment);
            process = builder.start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** From below the range that the system hands out, where a test running alongside could be given it meanwhile. */
    static int freePort() {
        IOException taken = null;
        for (int tries = 0; tries < 100; tries++) {
            try (var socket = new ServerSocket(NEXT_PORT.getAndIncrement(), 1, InetAddress.getLoopbackAddress())) {
                return socket.getLocalPort();
            } catch (IOException e) {
                taken = e;
            }
        }
        throw new UncheckedIOException(taken);
    }

    /** Waits until the program has written this, to either stream. */
    KulaProcess says(String text) {
        await().atMost(PATIENCE)
                .pollInterval(Duration.ofMillis(20))
                .until(() -> !process.isAlive() || (out() + err()).contains(text));
        assertThat(out() + err()).contains(text);
        return this;
    }

    int status() {
        await().atMost(PATIENCE).until(() -> !process.isAlive());
        return process.exitValue();
    }

    KulaProcess succeeds() {
        assertThat(status()).as(err()).isZero();
        return this;
    }

    String out() {
        return read(out);
    }

    String err() {
        return read(err);
    }

    JsonNode json() {
        return Json.read(out(), JsonNode.class);
    }

    boolean isAlive() {
        return process.isAlive();
    }

    long pid() {
        return process.pid();
    }

    List<ProcessHandle> descendants() {
        return process.descendants().toList();
    }

    /** As Ctrl-C does. */
    void interrupt() {
        process.destroy();
        status();
    }

    /** As kill -9 does. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
