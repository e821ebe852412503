package dev.kula.coordinator.round;

import dev.kula.chain.Chain;
import dev.kula.chain.ChainException;
import dev.kula.chain.Chains;
import dev.kula.coordinator.book.OfferAdmissionRules;
import dev.kula.coordinator.book.OfferBook;
import dev.kula.coordinator.chainsync.ChainClock;
import dev.kula.coordinator.round.OfferGasRestrictions.Restriction;
import dev.kula.coordinator.settle.SettlementDriver;
import dev.kula.coordinator.store.OfferState;
import dev.kula.coordinator.store.StoredOffer;
import dev.kula.coordinator.swap.OfferGasUsage;
import dev.kula.coordinator.swap.StepTimeouts;
import dev.kula.matching.Swap;
import dev.kula.protocol.Verdict;
import dev.kula.protocol.asset.Asset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.OfferLimitChecker;
import dev.kula.protocol.swap.GasBudget;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Proposal;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives a swap its deadlines, and proposes it if it still fits the signed offers and their gas budgets. */
public final class SwapProposer {
    private static final Logger LOG = LoggerFactory.getLogger(SwapProposer.class);

    private final OfferAdmissionRules admission;
    private final StepTimeouts windows;
    private final JointLockPolicy jointLocks;
    private final OfferBook book;
    private final SettlementDriver settlement;
    private final Chains chains;
    private final ChainClock clock;
    private final OfferGasRestrictions restrictions;
    private final Map<ChainId, Integer> mostLegsToClaim = new HashMap<>();
    private final RandomGenerator salts = new SecureRandom();

    public SwapProposer(
            OfferAdmissionRules admission,
            StepTimeouts windows,
            JointLockPolicy jointLocks,
            OfferBook book,
            SettlementDriver settlement,
            Chains chains,
            ChainClock clock) {
        this.restrictions = new OfferGasRestrictions(clock);
        this.admission = admission;
        this.windows = windows;
        this.jointLocks = jointLocks;
        this.book = book;
        this.settlement = settlement;
        this.chains = chains;
        this.clock = clock;
    }

    /** An agent accepts only for an offer that is live, so an offer must outlive the accept window. */
    boolean canSeat(StoredOffer offer) {
        return offer.state() == OfferState.OPEN
                && admission
                        .objection(offer.offer(), clock.instant().plus(windows.accept()))
                        .isEmpty();
    }

    /** The restrictions learned from swaps that were dropped for their gas, by offer. */
    Map<Bytes32, Restriction> restrictions() {
        Instant now = clock.instant();
        return restrictions.current(offer -> book.isOpen(offer, now));
    }

    /** Proposes the swaps that pass the checks, and returns their ids. */
    List<Bytes32> propose(List<Swap> swaps, BondRules bondRules) {
        if (swaps.isEmpty()) {
            return List.of();
        }
        chains.all().forEach(this::read);
        book.catchUp();
        Map<Bytes32, OfferFill> reserved =
                new HashMap<>(settlement.reservations().fills());
        OwnerLegCounter legCounter = new OwnerLegCounter(
                settlement.liveProposals(),
                chain -> mostLegsToClaim.getOrDefault(chain, Proposal.MOST_LIVE_LEGS_AN_OWNER));
        OfferGasUsage gas = settlement.gasUsage();
        BondRules.RoundCheck bonds = bondRules.startRound();
        List<Bytes32> proposed = new ArrayList<>();
        for (Swap swap : swaps) {
            seat(swap)
                    .filter(proposal -> keepsToOffers(proposal, reserved)
                            && keepsToGasBudgets(proposal, gas)
                            && bonds.covers(proposal)
                            && hasRoom(proposal, legCounter))
                    .ifPresent(proposal -> {
                        proposed.add(settlement.propose(proposal));
                        gas.add(proposal);
                        bonds.add(proposal);
                        offersOf(proposal)
                                .forEach(offer -> reserved.merge(offer, proposal.fillOf(offer), OfferFill::plus));
                    });
        }
        return proposed;
    }

    private void read(Chain chain) {
        try {
            clock.read(chain);
            mostLegsToClaim.put(chain.config().id(), chain.mostLegsToClaim());
        } catch (ChainException e) {
            LOG.debug("deadlines and limits go by the last block seen: {}", e.getMessage());
        }
    }

    private Optional<Proposal> seat(Swap swap) {
        NetworkConfig network = admission.network();
        List<Leg> legs = swap.legs().stream()
                .map(leg -> new Leg(
                        Bytes32.parse(leg.from()), Bytes32.parse(leg.to()), Asset.parse(leg.asset()), leg.amount()))
                .toList();
        try {
            Instant now = clock.instant();
            Proposal plain = windows.ladder(now, network.reactionTime())
                    .propose(
                            network.market(),
                            Bytes32.random(salts),
                            legs,
                            Bytes32.parse(swap.leader()),
                            id -> stored(id).offer().owner());
            return Optional.of(jointLocks.apply(plain, now));
        } catch (IllegalArgumentException e) {
            LOG.warn("dropped the swap led by offer {}: {}", swap.leader(), e.getMessage());
            return Optional.empty();
        }
    }

    /** An offer may have been cancelled, or reserved again by a late lock, while matching ran. */
    private boolean keepsToOffers(Proposal proposal, Map<Bytes32, OfferFill> reserved) {
        Verdict verdict = Verdict.each(offersOf(proposal), id -> {
            StoredOffer stored = stored(id);
            OfferFill earlier = stored.filled().plus(reserved.getOrDefault(id, OfferFill.NONE));
            return Verdict.require(canSeat(stored), "offer " + id + " has closed, or is about to")
                    .and(() -> OfferLimitChecker.check(stored.offer(), proposal.fillOf(id), earlier));
        });
        if (verdict instanceof Verdict.Refused(String reason)) {
            LOG.info("dropped a swap: {}", reason);
        }
        return verdict.passed();
    }

    private boolean keepsToGasBudgets(Proposal proposal, OfferGasUsage gas) {
        boolean keeps = true;
        for (Bytes32 id : offersOf(proposal)) {
            StoredOffer stored = stored(id);
            if (GasBudget.check(stored.offer(), id, proposal, gas.committed(id))
                    instanceof Verdict.Refused(String reason)) {
                LOG.debug("dropped a swap of offer {}: {}", id, reason);
                restrictions.learn(stored, proposal, gas.spent(id));
                keeps = false;
            }
        }
        return keeps;
    }

    private boolean hasRoom(Proposal proposal, OwnerLegCounter legCounter) {
        if (legCounter.takeOn(proposal)) {
            return true;
        }
        legCounter.tooManyToClaim(proposal).stream()
                .collect(Collectors.groupingBy(Leg::to))
                .forEach((offer, legs) -> restrictions.excludeSmallest(stored(offer), proposal, legs));
        return false;
    }

    private StoredOffer stored(Bytes32 offer) {
        return book.find(offer).orElseThrow();
    }

    private static List<Bytes32> offersOf(Proposal proposal) {
        return proposal.seats().stream().flatMap(seat -> seat.offers().stream()).toList();
    }
}
