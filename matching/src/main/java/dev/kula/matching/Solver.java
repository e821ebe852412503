package dev.kula.matching;

/** The ways to search a market. */
public enum Solver {
    /** Combinatorial chaining as Glover, Kochenberger, Ma and Du published it. It never undoes a ring. */
    CHAINING
}
