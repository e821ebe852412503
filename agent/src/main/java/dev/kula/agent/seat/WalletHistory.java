package dev.kula.agent.seat;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.swap.GasBudget;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** What the wallet has already signed and done. New proposals and plans are checked against it. */
public interface WalletHistory {
    /** An offer that this wallet signed and has not cancelled. */
    Optional<Offer> liveOffer(Bytes32 id);

    /** An offer that this wallet signed, whether or not it has been cancelled. */
    Optional<Offer> signedOffer(Bytes32 id);

    /** The seats that hold this offer, except those that ended without having locked anything. */
    List<SeatState> seatsOf(Bytes32 offer);

    /** The seats that hold this offer and have paid, or still may. */
    default List<SeatState> seatsDrawingOn(Bytes32 offer) {
        return seatsOf(offer).stream().filter(SeatState::drawsOnOffers).toList();
    }

    /**
     * How many seats of this offer ended before they had a plan. Only seats whose release deadline is after
     * {@code since} count.
     */
    int seatsWithNoPlan(Bytes32 offer, Instant since);

    /**
     * How many seats of this offer, or of offers that it renews, gave up after a plan. Only seats whose release
     * deadline is after {@code since} count.
     */
    int seatsGivenUp(Bytes32 offer, Instant since);

    /** The gas that the offer's joint locks have used beyond the rates for their legs. */
    GasBudget.Usage jointLockGas(Bytes32 offer);

    /** Whether the wallet drew a secret with this hash for any other swap. */
    boolean hasHashOutside(Bytes32 swap, Bytes32 hash);

    /** Whether the wallet took a plan with this hashlock for any other swap. */
    boolean hasHashlockOutside(Bytes32 swap, Bytes32 hashlock);
}
