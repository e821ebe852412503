package dev.kula.matching;

/** Refuses a malformed model. The message is put together only on failure, since markets have millions of lines. */
final class Preconditions {
    private Preconditions() {}

    static void that(boolean holds, String problem, Object subject) {
        if (!holds) {
            throw new IllegalArgumentException(problem.formatted(subject));
        }
    }
}
