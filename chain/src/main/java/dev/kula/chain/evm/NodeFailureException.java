package dev.kula.chain.evm;

import java.io.IOException;

/** A node gave no usable answer. The message is Kula's own, since a library's or the node's may quote an API key. */
final class NodeFailureException extends IOException {
    enum Kind {
        UNREACHABLE,
        TIMEOUT,
        CERTIFICATE,
        CREDENTIALS,
        RATE_LIMIT,
        TOO_LARGE,
        MALFORMED
    }

    private final Kind kind;

    /** The reason has the node as its subject, as in "does not answer". */
    NodeFailureException(Kind kind, String reason) {
        super(reason);
        this.kind = kind;
    }

    Kind kind() {
        return kind;
    }
}
