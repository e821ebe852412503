package dev.kula.matching;

/** The ways to search a market. */
public enum Solver {
    /** The exact optimum where that can be had, and otherwise a search that ejects rings to make room for better. */
    BEST,

    /**
     * Combinatorial chaining as Glover, Kochenberger, Ma and Du published it, with forward and reverse scans together.
     * It never undoes a ring.
     */
    CHAINING,

    /** Chaining with forward scans alone: the paper's basic version. */
    CHAINING_FORWARD,

    /** Chaining with reverse scans alone. */
    CHAINING_REVERSE,

    /** Chaining that serves first, among equal priorities, the offers that can move the most value. */
    CHAINING_CAPACITY,

    /** The same, with each offer's capacity blended with its neighbours'. */
    CHAINING_SMOOTHED,

    /** The same by lot, with chances in proportion to capacity. */
    CHAINING_PROBABILISTIC
}
