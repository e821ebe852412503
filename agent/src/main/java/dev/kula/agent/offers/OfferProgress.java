package dev.kula.agent.offers;

import dev.kula.agent.journal.OfferLedger;
import dev.kula.agent.seat.SeatState;
import dev.kula.agent.seat.WalletHistory;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.OfferLine;
import dev.kula.protocol.swap.GasBudget;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/**
 * How far one of the wallet's own offers has come, by the journal alone.
 *
 * @param filled what its finished swaps moved
 * @param swaps the seats that have paid for it, or still may
 */
public record OfferProgress(OfferLedger.Entry entry, State state, OfferFill filled, List<SeatState> swaps) {
    /** The names are printed, in lower case. */
    public enum State {
        OPEN,
        SETTLING,
        FILLED,
        CANCELLED,
        EXPIRED;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public static OfferProgress of(OfferLedger.Entry entry, WalletHistory seats, Instant now) {
        Offer offer = entry.signed().offer();
        List<SeatState> drawing = seats.seatsDrawingOn(entry.id());
        OfferFill filled = SeatState.fillOf(entry.id(), drawing.stream().filter(SeatState.Closed.class::isInstance));
        State state;
        if (!drawing.stream().allMatch(SeatState.Closed.class::isInstance)) {
            state = State.SETTLING;
        } else if (filled.exhausts(offer)) {
            state = State.FILLED;
        } else if (entry.status() != OfferLedger.OfferStatus.LIVE) {
            state = State.CANCELLED;
        } else {
            state = now.isBefore(offer.expiry()) ? State.OPEN : State.EXPIRED;
        }
        return new OfferProgress(entry, state, filled, drawing);
    }

    public Offer offer() {
        return entry.signed().offer();
    }

    /** The swaps that can still take the offer's funds, even if it is cancelled now. */
    public List<SeatState> underWay() {
        return swaps.stream()
                .filter(seat -> !(seat instanceof SeatState.Closed))
                .toList();
    }

    /**
     * Whether the owner has what it asked for. A better price than the limit leaves a part of the offer unspent, and
     * rounding can leave a part that is too small for any swap.
     */
    public boolean isSatisfied() {
        Offer offer = offer();
        BigInteger size = OfferTerms.worthOf(offer.give()).min(offer.maxWorth());
        BigInteger smallestSwap = GasBudget.leastWorth(offer, GasBudget.SIMPLEST_SWAP)
                .max(offer.minWorth())
                .max(smallestStep(offer.give()))
                .max(smallestStep(offer.want()));
        return !filled.received().isEmpty()
                && (filled.exhausts(offer)
                        || size.subtract(filled.worthReceived(offer)).compareTo(smallestSwap) < 0);
    }

    private static BigInteger smallestStep(List<OfferLine> side) {
        return side.stream()
                .map(line -> line.min().max(BigInteger.ONE).multiply(line.worth()))
                .min(Comparator.naturalOrder())
                .orElseThrow();
    }
}
