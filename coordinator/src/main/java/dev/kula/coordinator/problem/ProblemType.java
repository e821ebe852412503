package dev.kula.coordinator.problem;

import java.util.Locale;

/** The kinds of error that the API returns. Clients rely on these names, so they must not change. */
public enum ProblemType {
    MALFORMED(400, "The request is malformed"),
    BAD_SIGNATURE(403, "The signature is not the owner's"),
    NOT_FOUND(404, "Nothing is here"),
    METHOD_NOT_ALLOWED(405, "The route does not take this method"),
    TOO_LARGE(413, "The request is too large"),
    WRONG_MARKET(422, "The offer is for another market"),
    EXPIRED(422, "The offer has expired"),
    UNKNOWN_CHAIN(422, "The offer names a chain that this market lacks"),
    REACTION_TIME_TOO_LONG(422, "The offer needs more time between deadlines than this market gives"),
    LOCKUP_TOO_SHORT(422, "The offer allows less lock-up than a swap may need"),
    TOO_MANY_OFFERS(422, "The owner has too many open offers"),
    NOT_FUNDED(422, "The owner holds nothing that the offer gives"),
    RATE_LIMITED(429, "Requests come too fast"),
    INTERNAL(500, "The coordinator failed"),
    BUSY(503, "Too much work is waiting"),
    BOOK_FULL(503, "The book has no room for the offer"),
    UNAVAILABLE(503, "A chain or the database does not answer");

    private final int status;
    private final String title;

    ProblemType(int status, String title) {
        this.status = status;
        this.title = title;
    }

    public int status() {
        return status;
    }

    public String title() {
        return title;
    }

    public String uri() {
        return "urn:kula:problem:" + label();
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
