package dev.kula.coordinator.problem;

import dev.kula.protocol.crypto.Bytes32;

/** A request that cannot be granted. Its message is fit to show to whoever asked. */
public final class Refusal extends RuntimeException {
    private final ProblemType type;

    public Refusal(ProblemType type, String detail) {
        super(detail, null, false, false);
        this.type = type;
    }

    public static Refusal notFound(String what, Bytes32 id) {
        return new Refusal(ProblemType.NOT_FOUND, "no " + what + " has the id " + id);
    }

    public static Refusal malformed(String part, String why) {
        return new Refusal(ProblemType.MALFORMED, part + ": " + why);
    }

    public ProblemType type() {
        return type;
    }
}
