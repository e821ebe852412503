package dev.kula.bench.qubo;

import dev.kula.agent.qubo.Qubo;
import dev.kula.agent.qubo.TabuSearch;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code bench/run qubo}. */
@Command(
        name = "qubo",
        showDefaultValues = true,
        description = "Compare tabu search with CP-SAT, which gets ten times as long in each of two settings.")
public final class QuboBenchmarkCommand implements Callable<Integer> {
    private static final int HANDICAP = 10;

    @Spec
    CommandSpec spec = CommandSpec.create();

    @Parameters(paramLabel = "FAMILY", description = "Any of sparse, dense, cut and portfolio.")
    List<QuboGenerator> families = List.of(QuboGenerator.values());

    @Option(names = "--size", paramLabel = "N", description = "Variables.")
    int size = 250;

    @Option(names = "--seeds", paramLabel = "N", description = "Problems of each family.")
    int seeds = 3;

    @Option(names = "--time-limit", paramLabel = "TIME", description = "For tabu search, on one core.")
    Duration limit = Duration.ofSeconds(1);

    /** Fails if CP-SAT ever finds a lower energy. */
    @Override
    public Integer call() {
        PrintWriter out = spec.commandLine().getOut();
        out.println("| problem | tabu search | CP-SAT, ten times as long | CP-SAT's share |");
        out.println("| --- | --- | --- | --- |");
        boolean beaten = false;
        for (QuboGenerator family : families) {
            for (int seed = 1; seed <= seeds; seed++) {
                Qubo qubo = family.make(size, seed);
                long ours = qubo.energy(TabuSearch.minimise(qubo, 1, limit)).longValueExact();
                long theirs = Stream.of(CpSatQuboSolver.values())
                        .mapToLong(peer -> qubo.energy(peer.minimise(qubo, limit.multipliedBy(HANDICAP)))
                                .longValueExact())
                        .min()
                        .orElseThrow();
                out.printf(
                        Locale.ROOT,
                        "| %s %d | %,d | %,d | %.3f%% |%n",
                        family,
                        seed,
                        ours,
                        theirs,
                        100.0 * theirs / ours);
                beaten |= theirs < ours;
            }
        }
        return beaten ? 1 : 0;
    }
}
