package dev.kula.bench.comparison;

import dev.kula.matching.Options;
import java.util.Locale;

/** The solvers that are compared. The first is the one that the others are compared with. */
enum BenchmarkedSolver {
    BEST,
    OR_TOOLS,
    JGRAPHT,
    CP_SAT_CYCLES,
    CP_SAT_POSITIONS,
    GLOP,
    CHAINING;

    boolean takes(int cap) {
        return switch (this) {
            case BEST, GLOP, CHAINING -> true;
            case OR_TOOLS, JGRAPHT -> cap == Options.NO_CAP;
            case CP_SAT_CYCLES, CP_SAT_POSITIONS -> cap != Options.NO_CAP;
        };
    }

    /** As the command line and the table spell it. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
