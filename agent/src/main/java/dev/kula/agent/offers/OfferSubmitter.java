package dev.kula.agent.offers;

import dev.kula.agent.client.CoordinatorClient;
import dev.kula.agent.client.CoordinatorException;
import dev.kula.agent.journal.OfferLedger;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferCancellation;
import dev.kula.protocol.offer.SignedOffer;

/**
 * Posts and cancels offers, always writing to the journal first. An offer is recorded before it is posted, and marked
 * as cancelled before the coordinator is told.
 */
public final class OfferSubmitter {
    private final Signer signer;
    private final OfferLedger ledger;
    private final CoordinatorClient coordinator;

    public OfferSubmitter(Signer signer, OfferLedger ledger, CoordinatorClient coordinator) {
        this.signer = signer;
        this.ledger = ledger;
        this.coordinator = coordinator;
    }

    /**
     * Signs and posts an offer, and returns its id.
     *
     * @throws CoordinatorException if the coordinator did not acknowledge it. The offer is then cancelled, so a retry
     *     cannot leave two live offers.
     */
    public Bytes32 post(Offer offer) {
        return post(offer, "");
    }

    /** Signs and posts an offer that serves the intent with this purpose. */
    public Bytes32 post(Offer offer, String purpose) {
        Bytes32 id = offer.id();
        var signed = new SignedOffer(offer, signer.sign(id));
        ledger.add(id, signed, purpose);
        try {
            coordinator.post(signed);
        } catch (CoordinatorException e) {
            ledger.mark(id, e.isRefusal() ? OfferLedger.OfferStatus.CANCELLED : OfferLedger.OfferStatus.CANCELLING);
            ledger.notePostFailed(id, String.valueOf(e.getMessage()), e.isRefusal());
            throw e;
        }
        if (ledger.find(id).orElseThrow().status() == OfferLedger.OfferStatus.CANCELLED) {
            // The offer was cancelled while it was being posted, so the coordinator may have had nothing to cancel.
            cancel(id);
        }
        return id;
    }

    /**
     * Cancels an offer. The agent takes no new swap for it from now on; a swap that is already locking runs its course.
     *
     * @return whether the coordinator has been told; if not, the agent tells it on connecting
     */
    public boolean cancel(Bytes32 id) {
        ledger.mark(id, OfferLedger.OfferStatus.CANCELLING);
        try {
            coordinator.cancel(OfferCancellation.of(id, signer));
        } catch (CoordinatorException e) {
            if (!e.isRefusal()) {
                return false;
            }
        }
        ledger.mark(id, OfferLedger.OfferStatus.CANCELLED);
        return true;
    }

    /** Resends the cancellations that the coordinator missed, and returns whether it now has them all. */
    public boolean catchUp() {
        for (OfferLedger.Entry entry : ledger.with(OfferLedger.OfferStatus.CANCELLING)) {
            if (!cancel(entry.id())) {
                return false;
            }
        }
        return true;
    }
}
