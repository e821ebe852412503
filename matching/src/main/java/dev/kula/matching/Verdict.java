package dev.kula.matching;

/** What {@link Matching#check} finds. */
public sealed interface Verdict {
    /** The swaps keep every rule. */
    record Valid() implements Verdict {}

    /** The swaps break a rule; {@code reason} names the first one found. */
    record Broken(String reason) implements Verdict {}
}
