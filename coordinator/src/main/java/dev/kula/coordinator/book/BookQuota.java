package dev.kula.coordinator.book;

import dev.kula.coordinator.problem.ProblemType;
import dev.kula.coordinator.problem.RequestRefusedException;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.offer.Offer;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** Counts the space that open offers use, and refuses an offer that would exceed a limit. */
final class BookQuota {
    private static final int SHORT = 16;

    private final int mostOpenOffers;
    private final int mostLines;
    private final Map<Address, Integer> openByOwner = new HashMap<>();
    private long lines;

    BookQuota(int mostOpenOffers, int mostLines) {
        this.mostOpenOffers = mostOpenOffers;
        this.mostLines = mostLines;
    }

    /**
     * Throws if the offer does not fit. The last quarter of the book is kept for short offers, so a flood of long ones
     * cannot fill it.
     */
    synchronized void require(Offer offer) {
        Address owner = offer.owner();
        if (openByOwner.getOrDefault(owner, 0) >= mostOpenOffers) {
            throw new RequestRefusedException(
                    ProblemType.TOO_MANY_OFFERS,
                    String.format(
                            Locale.ROOT,
                            "%s has %,d open offers, the most allowed; cancel some",
                            owner,
                            mostOpenOffers));
        }
        int size = sizeOf(offer);
        if (lines + size > (size <= SHORT ? mostLines : mostLines - mostLines / 4)) {
            throw new RequestRefusedException(
                    ProblemType.BOOK_FULL,
                    String.format(
                            Locale.ROOT,
                            "the book holds %,d of at most %,d lines, and has no room for an offer of %,d",
                            lines,
                            mostLines,
                            size));
        }
    }

    synchronized void take(Offer offer) {
        lines += sizeOf(offer);
        openByOwner.merge(offer.owner(), 1, Integer::sum);
    }

    synchronized void free(Offer offer) {
        lines -= sizeOf(offer);
        openByOwner.computeIfPresent(offer.owner(), (same, count) -> count == 1 ? null : count - 1);
    }

    /** An offer's size in lines. Each counterparty counts as one line, and the rest of the offer as two. */
    private static int sizeOf(Offer offer) {
        return offer.give().size()
                + offer.want().size()
                + offer.counterparties().size()
                + 2;
    }
}
