package dev.kula.agent.standing;

import dev.kula.agent.journal.Journal;
import dev.kula.agent.journal.OfferLedger;
import dev.kula.agent.offers.OfferSubmitter;
import dev.kula.agent.seat.SeatState;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferFill;
import java.math.BigInteger;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Keeps one offer standing for each intent. It cancels the old one before it looks at the wallet for the new, so the two
 * can never both spend the same funds or the same limit.
 */
public final class StandingOffers {
    /** Marks the offer of {@code kula rebalance} in the journal. It outlives an agent, unlike the offers that the agent renews. */
    public static final String REBALANCE_PURPOSE = "rebalance";

    private static final Duration RENEWED_WITHIN = Duration.ofMinutes(2);

    private final Journal journal;
    private final OfferSubmitter offerSubmitter;
    private final Function<ChainAsset, BigInteger> balance;
    private final Function<OfferDraft, Offer> terms;
    private final InstantSource clock;

    /**
     * Manages the standing offers of one wallet.
     *
     * @param balance what the wallet can spend of an asset, in base units
     * @param terms adds the owner's standing terms to a draft that is not empty
     */
    public StandingOffers(
            Journal journal,
            OfferSubmitter offerSubmitter,
            Function<ChainAsset, BigInteger> balance,
            Function<OfferDraft, Offer> terms,
            InstantSource clock) {
        this.journal = journal;
        this.offerSubmitter = offerSubmitter;
        this.balance = balance;
        this.terms = terms;
        this.clock = clock;
    }

    public WalletPosition position(String purpose) {
        List<SeatState> live = journal.seats().liveSeats();
        Map<ChainAsset, BigInteger> read = new HashMap<>();
        return new WalletPosition(
                asset -> read.computeIfAbsent(asset, balance),
                live,
                () -> journal.offers().drawnFor(purpose));
    }

    public boolean hasOffer(StandingOfferIntent intent) {
        return journal.offers().liveFor(intent.purpose()).isPresent();
    }

    /** The offer that would be signed for the intent now, if any. */
    public Optional<Offer> preview(StandingOfferIntent intent) {
        return offerOf(draft(intent));
    }

    /**
     * Withdraws the intent's offer if it is out of date, and says whether a new one is due. If no draft can be made, it
     * withdraws the offer and throws. It never waits for the coordinator, which could otherwise keep an old price alive by being slow.
     */
    public boolean review(StandingOfferIntent intent) {
        Optional<OfferLedger.Entry> standing = journal.offers().liveFor(intent.purpose());
        boolean stands = false;
        try {
            OfferDraft draft = draft(intent);
            stands = standing.isPresent() && mayStand(standing.get(), draft);
            return !stands && !draft.isEmpty();
        } finally {
            if (!stands) {
                standing.ifPresent(this::withdraw);
            }
        }
    }

    /** Signs and posts an offer for an intent that has none. It signs nothing while the coordinator is away. */
    public Optional<Offer> renew(StandingOfferIntent intent) {
        if (hasOffer(intent) || !tellCoordinator()) {
            return Optional.empty();
        }
        Optional<Offer> offer = preview(intent);
        offer.ifPresent(signed -> post(intent.purpose(), signed));
        return offer;
    }

    /** Withdraws the purpose's offer. The agent refuses it from now on, and {@link #tellCoordinator} passes that on. */
    public Optional<Bytes32> withdraw(String purpose) {
        return journal.offers().liveFor(purpose).map(this::withdraw);
    }

    private Bytes32 withdraw(OfferLedger.Entry entry) {
        journal.offers().mark(entry.id(), OfferLedger.OfferStatus.CANCELLING);
        return entry.id();
    }

    /** Withdraws the offers of every other purpose. Offers made by hand have no purpose, so they stay. */
    public void withdrawAllBut(String purpose) {
        journal.offers().livePurposes().stream()
                .filter(other -> !other.equals(purpose))
                .forEach(this::withdraw);
    }

    /** Returns whether the coordinator has now heard of every withdrawal. Until it has, it may propose swaps that the agent declines. */
    public boolean tellCoordinator() {
        return offerSubmitter.catchUp();
    }

    public Bytes32 post(String purpose, Offer offer) {
        return offerSubmitter.post(offer, purpose);
    }

    /** An offer with outdated rates is withdrawn at once. Other changes wait for its swaps to end, since cancelling calls off a swap that has yet to lock. */
    private boolean mayStand(OfferLedger.Entry entry, OfferDraft draft) {
        Offer offer = entry.signed().offer();
        if (!draft.hasTheRatesOf(offer)) {
            return false;
        }
        List<SeatState> drawing = journal.seats().seatsDrawingOn(entry.id());
        if (!drawing.stream().allMatch(SeatState.Closed.class::isInstance)) {
            return true;
        }
        OfferFill filled = SeatState.fillOf(entry.id(), drawing.stream());
        return !draft.isEmpty() && draft.hasTheSizesOf(offer, filled) && !isRunningOut(offer, terms.apply(draft));
    }

    /** Whether the offer expires soon. Its successor must at least double the time left, or a short-lived offer would be renewed at every review. */
    private boolean isRunningOut(Offer offer, Offer successor) {
        Duration left = Duration.between(clock.instant(), offer.expiry());
        return left.compareTo(RENEWED_WITHIN) < 0
                && successor.expiry().isAfter(offer.expiry().plus(left));
    }

    private OfferDraft draft(StandingOfferIntent intent) {
        return intent.drafter().apply(position(intent.purpose()));
    }

    private Optional<Offer> offerOf(OfferDraft draft) {
        return draft.isEmpty() ? Optional.empty() : Optional.of(terms.apply(draft));
    }
}
