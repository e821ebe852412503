package dev.kula.bench.simulation;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code bench/run simulate}. */
@Command(name = "simulate", description = "Settle swaps under seeded faults and attacks, and report any loss.")
public final class SimulateCommand implements Callable<Integer> {
    private static final int FAILURES_SHOWN = 20;

    @Spec
    CommandSpec spec = CommandSpec.create();

    @Option(names = "--seeds", paramLabel = "N", description = "Play seeds 0 to N - 1. Default: ${DEFAULT-VALUE}.")
    long seeds = 2000;

    @Option(names = "--replay", paramLabel = "SEED", description = "Play this one seed, and tell what happens.")
    @Nullable
    Long replay;

    @Override
    public Integer call() {
        PrintWriter out = spec.commandLine().getOut();
        System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", replay == null ? "off" : "info");
        List<Simulation.Run> runs = replay != null
                ? List.of(Simulation.FAITHFUL.play(replay, out::println))
                : LongStream.range(0, seeds)
                        .parallel()
                        .mapToObj(Simulation.FAITHFUL::play)
                        .toList();
        runs.stream()
                .filter(Simulation.Run::failed)
                .limit(FAILURES_SHOWN)
                .forEach(run -> out.println("seed " + run.seed() + ": " + run.ending() + ": " + run.detail()));
        for (Simulation.Ending ending : Simulation.Ending.values()) {
            out.printf(
                    Locale.ROOT,
                    "%-15s %,d%n",
                    ending.name().toLowerCase(Locale.ROOT).replace('_', ' '),
                    runs.stream().filter(run -> run.ending() == ending).count());
        }
        return runs.stream().anyMatch(Simulation.Run::failed) ? 1 : 0;
    }
}
