package dev.kula.agent.seat;

import dev.kula.protocol.Verdict;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.OfferLimitChecker;
import dev.kula.protocol.swap.GasBudget;
import dev.kula.protocol.swap.JointLayout;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The checks that an agent makes before it accepts, and again before it locks. None of them needs a node. */
public final class ProposalChecks {
    /** Whoever controls the proposals could otherwise burn the wallet's gas on locks that never settle. */
    private static final int MOST_GIVEN_UP_AN_HOUR = 10;

    /** Whoever controls the proposals could otherwise fill the wallet's disk with acceptances that lead nowhere. */
    private static final int MOST_WITH_NO_PLAN_AN_HOUR = 200;

    /** A live seat holds its whole proposal in memory, and the coordinator chooses how large that is. */
    private static final int MOST_LEGS_IN_MEMORY = 32 * Proposal.MOST_LEGS;

    private final NetworkConfig network;
    private final WalletHistory history;
    private final SeatSafetyRules rules;

    public ProposalChecks(NetworkConfig network, WalletHistory history, SeatSafetyRules rules) {
        this.network = network;
        this.history = history;
        this.rules = rules;
    }

    /**
     * Checks that the seat's legs and deadlines are what its owner offered.
     *
     * @param stillHoldsFunds true for a seat that gave up, but whose locks are still on a chain or pending
     */
    public Verdict proposal(Proposal proposal, int seat, Instant now, Predicate<SeatState> stillHoldsFunds) {
        return Verdict.require(proposal.market().equals(network.market()), "the proposal is for another market")
                .and(() -> concerns(proposal, seat))
                .and(leaderEndsFirst(proposal), "a leg ends before the leader's")
                .and(
                        proposal.reactionTime().compareTo(network.reactionTime()) >= 0,
                        "the reaction time is shorter than the network's")
                .and(rules.hasTimeToClaim(proposal, now), "the leader's deadline is too near")
                .and(
                        proposal.leader() == seat || proposal.isInner(seat) || rules.leavesTimeToReact(proposal, seat),
                        "the deadlines leave the seat no time to react")
                .and(() -> jointLocks(proposal, seat, now))
                .and(() -> Verdict.each(
                        proposal.seats().get(seat).offers(),
                        id -> history.liveOffer(id)
                                .map(offer -> offer(id, offer, proposal, seat, now, stillHoldsFunds))
                                .orElseGet(() -> notLive(id))));
    }

    private Verdict jointLocks(Proposal proposal, int seat, Instant now) {
        JointLayout layout = proposal.joint();
        if (layout == null) {
            return new Verdict.Passed();
        }
        return Verdict.require(now.isBefore(layout.lockBy()), "the time to make the joint locks has passed")
                .and(
                        rules.isNear(layout.lockBy(), now, network.reactionTime())
                                && !layout.lockBy().isAfter(proposal.releaseBy()),
                        "the signatures could be used for too long")
                .and(() -> proposal.isInner(seat)
                        ? Verdict.require(
                                rules.mayBeInner(proposal, seat),
                                "the seat has no secret, but its legs are not all in one lock")
                        : Verdict.each(
                                jointGroupsOf(proposal, proposal.incoming(seat)),
                                lock -> Verdict.require(
                                        rules.controlsEarlyRefund(proposal, seat, lock),
                                        "an incoming lock could be refunded without this seat's waiver")));
    }

    private static List<JointLayout.Group> jointGroupsOf(Proposal proposal, List<Leg> legs) {
        return proposal.jointGroups().stream()
                .filter(lock -> lock.legs().stream().map(proposal.legs()::get).anyMatch(legs::contains))
                .toList();
    }

    private boolean isInOwnContract(Proposal proposal, JointLayout.Group lock) {
        return proposal.legs().get(lock.legs().getFirst()).asset() instanceof ChainAsset asset
                && network.jointContract(asset.chain()).equals(Optional.of(lock.contract()));
    }

    /**
     * Checks that the seat holds this wallet's live offers and uses only its configured chains. It runs before any node
     * is asked.
     */
    public Verdict concerns(Proposal proposal, int seat) {
        List<Leg> legs = Stream.concat(proposal.incoming(seat).stream(), proposal.outgoing(seat).stream())
                .toList();
        return Verdict.require(
                        legs.stream()
                                .allMatch(leg -> leg.asset() instanceof ChainAsset asset
                                        && network.chain(asset.chain()).isPresent()),
                        "a leg is on a chain that is not in this agent's network")
                .and(
                        jointGroupsOf(proposal, legs).stream().allMatch(lock -> isInOwnContract(proposal, lock)),
                        "a joint lock is in a contract that is not in this agent's network")
                .and(() -> Verdict.each(
                        proposal.seats().get(seat).offers(),
                        id -> history.liveOffer(id).isPresent() ? new Verdict.Passed() : notLive(id)));
    }

    /** Checks that the proposal fits in memory beside the wallet's other live seats, those that gave up included. */
    public Verdict size(Proposal proposal, List<SeatState> others) {
        int held = others.stream()
                .mapToInt(other -> other.proposal().legs().size())
                .sum();
        return Verdict.require(
                held + proposal.legs().size() <= MOST_LEGS_IN_MEMORY, "the wallet has too many large swaps open");
    }

    private static Verdict notLive(Bytes32 offer) {
        return new Verdict.Refused("offer " + offer + " is not a live offer of this wallet");
    }

    /**
     * A seat waits for secrets until the leader's deadline is near, so a late leader's deadline would outlast the
     * agreed lock-up.
     */
    private static boolean leaderEndsFirst(Proposal proposal) {
        Instant first = proposal.seats().get(proposal.leader()).deadline();
        return proposal.seats().stream().noneMatch(seat -> seat.deadline().isBefore(first));
    }

    /** Checks that the plan is for the accepted proposal, and that no other swap uses its hashlock. */
    public Verdict plan(SeatState.Accepted seat, Plan plan) {
        return Verdict.require(plan.proposal().equals(seat.proposal()), "the plan is for another proposal")
                .and(() -> Verdict.require(
                        plan.hashOf(seat.seat()).equals(seat.secret().hash()),
                        "the plan does not hold the seat's hash"))
                .and(() -> Verdict.require(
                        rules.isAcceptedByAll(plan), "an acceptance in the plan is not signed by its seat's owner"))
                .and(() -> Verdict.require(
                        seat.isInner() || rules.isFresh(plan, history), "the plan reuses a hash of another swap"));
    }

    /**
     * Checks that the swap fits each offer's gas budget, counting the gas of that offer's other swaps.
     *
     * @param hasLocked true for a seat that signed a lock before it gave up
     */
    public Verdict gas(Proposal proposal, int seat, Predicate<SeatState> hasLocked) {
        return Verdict.each(
                proposal.seats().get(seat).offers(),
                id -> history.liveOffer(id)
                        .map(offer -> GasBudget.check(offer, id, proposal, usageOutside(proposal, id, hasLocked)))
                        .orElseGet(() -> notLive(id)));
    }

    /** Whether each of the seat's offers can spare this much gas, for a transaction that may be wasted. */
    public boolean canSpareGas(SeatState seat, long gas, Predicate<SeatState> hasLocked) {
        return seat.proposal().seats().get(seat.seat()).offers().stream()
                .allMatch(id -> history.signedOffer(id)
                        .filter(offer -> GasBudget.of(offer)
                                .covers(usageOutside(seat.proposal(), id, hasLocked)
                                        .plus(new GasBudget.Usage(gas, gas))))
                        .isPresent());
    }

    private GasBudget.Usage usageOutside(Proposal proposal, Bytes32 offer, Predicate<SeatState> hasLocked) {
        return otherSeats(offer, proposal)
                .map(other -> usage(other, offer, hasLocked))
                .reduce(history.jointLockGas(offer), GasBudget.Usage::plus);
    }

    private static GasBudget.Usage usage(SeatState seat, Bytes32 offer, Predicate<SeatState> hasLocked) {
        Proposal swap = seat.proposal();
        return switch (seat) {
            case SeatState.Closed closed ->
                switch (closed.outcome()) {
                    case SETTLED, UNPAID -> GasBudget.Usage.settled(swap, offer);
                    case REFUNDED -> GasBudget.Usage.calledOff(swap, offer);
                    case ABORTED -> GasBudget.Usage.NONE;
                };
            case SeatState.GaveUp gaveUp ->
                hasLocked.test(seat) ? GasBudget.Usage.calledOff(swap, offer) : GasBudget.Usage.NONE;
            // The coordinator may see the swap settle first, and propose the next before this seat has closed.
            case SeatState.Exposed exposed
            when exposed.allSecrets().isPresent() -> GasBudget.Usage.settled(swap, offer);
            default -> GasBudget.Usage.underWay(swap, offer);
        };
    }

    private Stream<SeatState> otherSeats(Bytes32 offer, Proposal proposal) {
        Bytes32 swap = proposal.id();
        return history.seatsOf(offer).stream()
                .filter(other -> !other.id().swap().equals(swap));
    }

    private Verdict offer(
            Bytes32 id, Offer offer, Proposal proposal, int seat, Instant now, Predicate<SeatState> stillHoldsFunds) {
        OfferFill earlier = SeatState.fillOf(
                id, otherSeats(id, proposal).filter(other -> other.drawsOnOffers() || stillHoldsFunds.test(other)));
        Instant latestEnd = now.plus(offer.maxLockup());
        Instant anHourAgo = now.minus(Duration.ofHours(1));
        Instant lockedUntil = proposal.outgoing(seat).stream()
                .map(proposal::deadlineOf)
                .max(Comparator.naturalOrder())
                .orElseThrow();
        return Verdict.require(
                        offer.owner().equals(proposal.seats().get(seat).owner()),
                        "the seat pays someone other than the offer's owner")
                .and(now.isBefore(offer.expiry()), "the offer has expired")
                .and(
                        history.seatsGivenUp(id, anHourAgo) < MOST_GIVEN_UP_AN_HOUR
                                && history.seatsWithNoPlan(id, anHourAgo) < MOST_WITH_NO_PLAN_AN_HOUR,
                        "too many swaps of this offer were called off in the last hour")
                .and(
                        proposal.reactionTime().compareTo(offer.reactionTime()) >= 0,
                        "the reaction time is shorter than the offer's")
                .and(!lockedUntil.isAfter(latestEnd), "the lock-up is longer than the offer allows")
                // A seat stays live until its incoming legs end, and counts against the wallet's limit on live legs
                // until then.
                .and(
                        !proposal.seats().get(seat).deadline().isAfter(latestEnd.plus(proposal.reactionTime())),
                        "the incoming legs end later than the offer's lock-up allows")
                .and(
                        counterparties(id, proposal).allMatch(offer::dealsWith),
                        "a leg is with someone the offer does not deal with")
                .and(() -> OfferLimitChecker.check(offer, proposal.fillOf(id), earlier));
    }

    private static Stream<Address> counterparties(Bytes32 offer, Proposal proposal) {
        return proposal.legs().stream()
                .filter(leg ->
                        !leg.isRelay() && (leg.from().equals(offer) || leg.to().equals(offer)))
                .map(leg -> proposal.ownerOf(leg.from().equals(offer) ? leg.to() : leg.from()));
    }
}
