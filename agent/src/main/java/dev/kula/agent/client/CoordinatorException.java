package dev.kula.agent.client;

/**
 * The coordinator refused a request, or did not answer. The message may quote the coordinator, so escape it before
 * showing it.
 */
public final class CoordinatorException extends RuntimeException {
    private final int status;
    private final String type;

    CoordinatorException(String message) {
        this(message, 0, "");
    }

    CoordinatorException(String message, int status, String type) {
        super(message);
        this.type = type;
        this.status = status;
    }

    boolean isNotFound() {
        return status == 404;
    }

    public boolean isNotFunded() {
        return type.endsWith("not-funded");
    }

    /** Whether the coordinator answered that the request itself is wrong, so that repeating it will not help. */
    public boolean isRefusal() {
        return status >= 400 && status < 500 && status != 408 && status != 429;
    }
}
