package dev.kula.agent.seat;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The state of one seat. Each state is written to the journal before the agent acts on it. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "state")
@JsonSubTypes({
    @JsonSubTypes.Type(value = SeatState.Accepted.class, name = "accepted"),
    @JsonSubTypes.Type(value = SeatState.Locking.class, name = "locking"),
    @JsonSubTypes.Type(value = SeatState.Joined.class, name = "joined"),
    @JsonSubTypes.Type(value = SeatState.Released.class, name = "released"),
    @JsonSubTypes.Type(value = SeatState.Uncertain.class, name = "uncertain"),
    @JsonSubTypes.Type(value = SeatState.GaveUp.class, name = "gaveUp"),
    @JsonSubTypes.Type(value = SeatState.Closed.class, name = "closed")
})
public sealed interface SeatState {
    Proposal proposal();

    int seat();

    /** What these seats move for one of their offers, in all. */
    static OfferFill fillOf(Bytes32 offer, Stream<SeatState> seats) {
        return seats.map(seat -> seat.proposal().fillOf(offer)).reduce(OfferFill.NONE, OfferFill::plus);
    }

    default SeatId id() {
        return new SeatId(proposal().id(), seat());
    }

    default List<Leg> outgoingLegs() {
        return proposal().outgoing(seat());
    }

    default List<Leg> incomingLegs() {
        return proposal().incoming(seat());
    }

    default boolean isLeader() {
        return proposal().leader() == seat() && !isInner();
    }

    default boolean isInner() {
        return proposal().isInner(seat());
    }

    /** Whether the seat has paid, or still may, and so counts against its offers' maximums. */
    default boolean drawsOnOffers() {
        return switch (this) {
            case GaveUp gaveUp -> false;
            case Closed closed -> closed.outcome() == Outcome.SETTLED || closed.outcome() == Outcome.UNPAID;
            default -> true;
        };
    }

    /** The seat has accepted the proposal, and waits for the plan. */
    record Accepted(Proposal proposal, int seat, Secret secret) implements SeatState {}

    /** A state in which locks may exist. */
    sealed interface Planned extends SeatState {
        Plan plan();

        @Override
        default Proposal proposal() {
            return plan().proposal();
        }

        @Override
        default SeatId id() {
            return new SeatId(plan().id(), seat());
        }

        default List<LockTerms> incoming() {
            return plan().incoming(seat());
        }

        default List<LockTerms> outgoing() {
            return plan().outgoing(seat());
        }

        default List<JointLock> outgoingJointLocks() {
            return outgoing().stream()
                    .flatMap(leg -> leg.joint().stream())
                    .distinct()
                    .toList();
        }

        /** Whether the seat still wants its outgoing legs locked. */
        default boolean isWillingToLock() {
            return this instanceof Locking || (this instanceof Joined joined && !joined.calledOff());
        }

        /** The legs that are paid to the seat's owner by locks that have closed. One swap can have both claims and refunds. */
        default List<LockTerms> payouts(LockReadings seen) {
            return Stream.concat(
                            incoming().stream().filter(leg -> seen.of(leg).finalState() == LockState.CLAIMED),
                            outgoing().stream().filter(leg -> seen.of(leg).finalState() == LockState.REFUNDED))
                    .toList();
        }

        default List<LockTerms> locks() {
            return Stream.concat(incoming().stream(), outgoing().stream()).toList();
        }
    }

    /**
     * The seat locks its outgoing legs and waits for its incoming ones. It has not released its secret.
     *
     * @param allLocked whether the coordinator has said that every leg is locked
     * @param others secrets of other seats, each checked against the plan
     */
    record Locking(Plan plan, int seat, Secret secret, boolean allLocked, List<Secret> others) implements Planned {}

    /**
     * An inner seat has the plan, and signs its joint lock. That lock pays the seat exactly when it takes from it, so the
     * seat has no secret, claims nothing and waives nothing.
     *
     * @param calledOff it signs no more, but a signature that has left can still be used
     */
    record Joined(Plan plan, int seat, boolean calledOff, HeldWaivers waivers) implements Planned {}

    /** A state in which others may hold the seat's secret, so that it must claim if anyone does. */
    sealed interface Exposed extends Planned {
        /** Every secret in seat order, once the seat has them all and may publish them. */
        Optional<List<Secret>> allSecrets();

        HeldWaivers waivers();
    }

    /**
     * The secret has been sent, or was about to be when the agent stopped.
     *
     * @param others secrets of other seats, each checked against the plan
     * @param learnedAt when the seat last learned a secret, which starts the relayer's grace period
     */
    record Released(Plan plan, int seat, Secret secret, List<Secret> others, Instant learnedAt, HeldWaivers waivers)
            implements Exposed {
        @Override
        public Optional<List<Secret>> allSecrets() {
            return plan.arrange(
                    Stream.concat(Stream.of(secret), others.stream()).toList());
        }
    }

    /**
     * The seat has stopped taking part, but its journal may be too old to show whether it released. So it neither
     * releases nor waives, and has discarded its secret. If it did release, a claim will publish that secret.
     *
     * @param heard secrets that came from outside, each checked against the plan
     */
    record Uncertain(Plan plan, int seat, List<Secret> heard, HeldWaivers waivers) implements Exposed {
        @Override
        public Optional<List<Secret>> allSecrets() {
            return plan.arrange(heard);
        }
    }

    /** The seat will never pay. It has forgotten its secret, and waits for its refunds. */
    record GaveUp(Plan plan, int seat, HeldWaivers waivers) implements Planned {}

    /** Nothing more can happen to the seat's funds. */
    record Closed(Proposal proposal, int seat, Outcome outcome) implements SeatState {}

    /** How a swap ended for one seat. */
    enum Outcome {
        /** It paid, and was paid in full. */
        SETTLED,
        /** What it locked came back. */
        REFUNDED,
        /** It locked nothing. */
        ABORTED,
        /** It paid, and missed its window to claim. */
        UNPAID
    }
}
