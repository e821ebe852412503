package dev.kula.coordinator.book;

import dev.kula.coordinator.limits.RateLimiter;
import dev.kula.coordinator.problem.ProblemType;
import dev.kula.coordinator.problem.RequestRefusedException;
import dev.kula.coordinator.store.OfferState;
import dev.kula.coordinator.store.StoredOffer;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.RelayAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferCancellation;
import dev.kula.protocol.offer.SignedOffer;
import java.time.InstantSource;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** Checks offers and cancellations on their way into the book. Each method blocks, and may throw a {@link RequestRefusedException}. */
public final class OfferIntake {
    public static final int MOST_OPEN_OFFERS = 10_000;

    private final OfferBook book;
    private final OfferWriteBatcher writer;
    private final OfferAdmissionRules admission;
    private final BalanceCache balances;
    private final RateLimiter<Address> owners;
    private final InstantSource clock;

    public OfferIntake(
            OfferBook book,
            OfferWriteBatcher writer,
            OfferAdmissionRules admission,
            BalanceCache balances,
            RateLimiter<Address> owners,
            InstantSource clock) {
        this.book = book;
        this.writer = writer;
        this.admission = admission;
        this.balances = balances;
        this.owners = owners;
        this.clock = clock;
    }

    /**
     * Checks and stores an offer. An offer that is already stored is returned as it is, even if it would now be
     * refused.
     */
    public CompletionStage<OfferBook.Stored> submit(SignedOffer signed) {
        Offer offer = signed.offer();
        Bytes32 id = offer.id();
        if (!signed.signature().isBy(offer.owner(), id)) {
            throw new RequestRefusedException(
                    ProblemType.BAD_SIGNATURE, "offer " + id + " is not signed by its owner " + offer.owner());
        }
        Optional<StoredOffer> known = book.findStored(id);
        if (known.isPresent()) {
            return CompletableFuture.completedStage(new OfferBook.Stored(known.get(), false));
        }
        book.requireNotPruned(id);
        Optional<RequestRefusedException> objection = admission.objection(offer, clock.instant());
        if (objection.isPresent()) {
            throw objection.get();
        }
        // Anyone can replay a signed offer, so only one that is accepted counts against its owner's rate limit.
        book.requireRoom(offer);
        requireFunds(offer);
        owners.require(offer.owner());
        return writer.add(id, signed, clock.instant());
    }

    public StoredOffer cancel(OfferCancellation cancellation) {
        Bytes32 id = cancellation.offer();
        StoredOffer offer = book.findStored(id).orElseThrow(() -> RequestRefusedException.notFound("offer", id));
        Address owner = offer.offer().owner();
        if (!cancellation.isBy(owner)) {
            throw new RequestRefusedException(
                    ProblemType.BAD_SIGNATURE, "the cancellation is not signed by the offer's owner " + owner);
        }
        if (offer.state() != OfferState.OPEN) {
            return offer;
        }
        owners.require(owner);
        return book.cancel(id);
    }

    /** An offer that gives a relay is paid for by another of its owner's offers. */
    private void requireFunds(Offer offer) {
        boolean funded = offer.give().stream().anyMatch(line -> line.asset() instanceof RelayAsset)
                || offer.give().stream()
                        .anyMatch(line -> line.asset() instanceof ChainAsset asset
                                && balances.holdsAny(new OwnerAssetKey(offer.owner(), asset)));
        if (!funded) {
            throw new RequestRefusedException(
                    ProblemType.NOT_FUNDED,
                    offer.owner() + " holds none of " + offer.give().getFirst().asset()
                            + (offer.give().size() > 1 ? ", nor of anything else that the offer gives" : ""));
        }
    }
}
