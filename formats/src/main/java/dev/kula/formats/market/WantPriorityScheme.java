package dev.kula.formats.market;

/** How a wants file turns a want's rank in its list into a cost. */
enum WantPriorityScheme {
    NONE,
    LINEAR,
    TRIANGLE,
    SQUARE,
    SCALED,
    EXPLICIT;

    private static final long SCALE = 2520;

    /** The rank is below 2^31, so no cost overflows. {@code wants} counts those accepted on the list. */
    long cost(long rank, int wants) {
        return switch (this) {
            case NONE -> 1;
            case LINEAR, EXPLICIT -> rank;
            case TRIANGLE -> rank * (rank + 1) / 2;
            case SQUARE -> rank * rank;
            case SCALED -> 1 + (rank - 1) * SCALE / wants;
        };
    }
}
