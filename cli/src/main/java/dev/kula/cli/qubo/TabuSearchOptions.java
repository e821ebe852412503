package dev.kula.cli.qubo;

import dev.kula.agent.qubo.Qubo;
import dev.kula.agent.qubo.TabuSearch;
import java.time.Duration;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the tabu search for a QUBO: its time limit and its seed. */
public final class TabuSearchOptions {
    @Option(
            names = "--time-limit",
            paramLabel = "TIME",
            description = "Search this long. Without it, the same problem and seed give the same bits.")
    @Nullable
    Duration limit;

    @Option(names = "--seed", paramLabel = "N", description = "Seeds the search. Default: 1.")
    long seed = 1;

    public BitSet minimise(Qubo qubo) {
        return limit == null ? TabuSearch.minimise(qubo, seed) : TabuSearch.minimise(qubo, seed, limit);
    }
}
