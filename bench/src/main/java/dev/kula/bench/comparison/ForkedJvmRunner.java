package dev.kula.bench.comparison;

import dev.kula.bench.peers.UnsupportedMarketException;
import dev.kula.formats.BadInputException;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs a run in a fresh JVM. One file carries the run there, and the outcome back. */
final class ForkedJvmRunner {
    private ForkedJvmRunner() {}

    static BenchmarkOutcome run(BenchmarkRun run, String heap, Duration patience)
            throws IOException, InterruptedException {
        Path file = Files.createTempFile("kula-run", null);
        write(run, file);
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of(
                "-Xmx" + heap,
                "-cp",
                System.getProperty("java.class.path"),
                ForkedJvmRunner.class.getName(),
                file.toString()));
        Process process = new ProcessBuilder(command)
                .redirectOutput(Redirect.DISCARD)
                .redirectError(Redirect.INHERIT)
                .start();
        try {
            if (!process.waitFor(patience.toMillis(), TimeUnit.MILLISECONDS)) {
                return new BenchmarkOutcome.Failed("stopped after " + patience.toSeconds() + " s");
            }
            return process.exitValue() == 0
                    ? read(file, BenchmarkOutcome.class)
                    : new BenchmarkOutcome.Failed("exit status " + process.exitValue());
        } finally {
            // A gentle end lets OR-Tools remove the libraries that it unpacked.
            process.destroy();
            if (!process.waitFor(2, TimeUnit.SECONDS)) {
                process.destroyForcibly();
            }
            Files.delete(file);
        }
    }

    public static void main(String[] args) throws IOException {
        Path file = Path.of(args[0]);
        BenchmarkOutcome outcome;
        try {
            outcome = read(file, BenchmarkRun.class).run();
        } catch (UnsupportedMarketException | BadInputException unfit) {
            outcome = new BenchmarkOutcome.Failed(String.valueOf(unfit.getMessage()));
        } catch (OutOfMemoryError full) {
            outcome = new BenchmarkOutcome.Failed("out of heap");
        }
        write(outcome, file);
    }

    private static void write(Object message, Path file) throws IOException {
        try (var out = new ObjectOutputStream(Files.newOutputStream(file))) {
            out.writeObject(message);
        }
    }

    private static <T> T read(Path file, Class<T> type) throws IOException {
        try (var in = new ObjectInputStream(Files.newInputStream(file))) {
            return type.cast(in.readObject());
        } catch (ClassNotFoundException impossible) {
            throw new IllegalStateException("both sides have one class path", impossible);
        }
    }
}
