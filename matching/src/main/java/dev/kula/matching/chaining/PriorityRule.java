package dev.kula.matching.chaining;

/** The priorities of the paper's section 5. Each orders only the offers whose stated priorities are equal. */
public enum PriorityRule {
    /** Stated priority alone, and then at random. */
    STATED,

    /** The offer that can move the most value first, for large breakthroughs early. */
    CAPACITY,

    /** Capacity, blended with that of an offer's neighbours. */
    SMOOTHED,

    /** At random, with each offer's chance in proportion to its capacity. */
    PROBABILISTIC
}
