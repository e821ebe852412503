package dev.kula.protocol;

import java.util.function.Function;
import java.util.function.Supplier;

/** The outcome of a check: it passed, or it was refused for a reason that a person can act on. */
public sealed interface Verdict {

    /** The check found nothing wrong. */
    record Passed() implements Verdict {}

    /** The check failed. */
    record Refused(String reason) implements Verdict {}

    static Verdict require(boolean holds, String reason) {
        return holds ? new Passed() : new Refused(reason);
    }

    /** The first refusal among the items, if any. */
    static <T> Verdict each(Iterable<T> items, Function<T, Verdict> check) {
        for (T item : items) {
            if (check.apply(item) instanceof Refused refused) {
                return refused;
            }
        }
        return new Passed();
    }

    /** Runs the next check only if this one passed, so that it may rely on this one. */
    default Verdict and(Supplier<Verdict> next) {
        return passed() ? next.get() : this;
    }

    default Verdict and(boolean holds, String reason) {
        return passed() ? require(holds, reason) : this;
    }

    default boolean passed() {
        return this instanceof Passed;
    }
}
