package dev.kula.coordinator.problem;

import dev.kula.protocol.crypto.Bytes32;

/** A request that cannot be granted. Its message is safe to show to the client. */
public final class RequestRefusedException extends RuntimeException {
    private final ProblemType type;

    public RequestRefusedException(ProblemType type, String detail) {
        super(detail, null, false, false);
        this.type = type;
    }

    public static RequestRefusedException notFound(String what, Bytes32 id) {
        return new RequestRefusedException(ProblemType.NOT_FOUND, "no " + what + " has the id " + id);
    }

    public static RequestRefusedException malformed(String part, String why) {
        return new RequestRefusedException(ProblemType.MALFORMED, part + ": " + why);
    }

    public ProblemType type() {
        return type;
    }
}
