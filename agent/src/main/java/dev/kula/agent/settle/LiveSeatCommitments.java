package dev.kula.agent.settle;

import dev.kula.agent.seat.SeatSafetyRules;
import dev.kula.agent.seat.SeatState;
import dev.kula.chain.ChainException;
import dev.kula.chain.TransactionPublisher;
import dev.kula.chain.TransactionPurpose;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockReading;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.swap.Leg;
import java.math.BigInteger;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tracks what the wallet's live seats have locked or must still claim, from the transaction queues and the last chain
 * readings.
 */
final class LiveSeatCommitments {
    private static final Logger LOG = LoggerFactory.getLogger(LiveSeatCommitments.class);

    private final Function<ChainId, TransactionPublisher> publishers;
    private final SignatureStore signatures;
    private final SeatSafetyRules rules;
    private LockReadings last = LockReadings.NONE;

    LiveSeatCommitments(
            Function<ChainId, TransactionPublisher> publishers, SignatureStore signatures, SeatSafetyRules rules) {
        this.signatures = signatures;
        this.publishers = publishers;
        this.rules = rules;
    }

    /** Takes a new reading of some locks, and forgets those of seats that have closed. */
    void update(LockReadings readings, List<LockTerms> liveLocks) {
        Map<Bytes32, LockReading> merged = new HashMap<>();
        for (LockTerms lock : liveLocks) {
            merged.put(lock.id(), readings.byId().getOrDefault(lock.id(), last.of(lock)));
        }
        last = new LockReadings(merged);
    }

    /** Whether a seat that gave up has a lock on a chain, or one that may still get there. */
    boolean stillHoldsFunds(SeatState seat) {
        return seat instanceof SeatState.GaveUp gaveUp
                && gaveUp.outgoing().stream()
                        .anyMatch(lock -> rules.stillHoldsFunds(mayStillLock(lock), last.of(lock)));
    }

    /** Whether a seat that gave up has spent gas on a lock, or still may. */
    boolean hasLocked(SeatState seat) {
        return stillHoldsFunds(seat)
                || (seat instanceof SeatState.GaveUp gaveUp
                        && gaveUp.outgoing().stream()
                                .anyMatch(lock -> last.of(lock).latest() != LockState.NONE));
    }

    /** The seat's outgoing locks that have taken funds from the wallet, or still may. */
    List<LockTerms> locksToCome(SeatState.Planned seat) {
        return seat.outgoing().stream()
                .filter(lock -> seat instanceof SeatState.Locking
                        || seat instanceof SeatState.Joined
                        || rules.stillHoldsFunds(mayStillLock(lock), last.of(lock)))
                .toList();
    }

    /**
     * How much of an asset the JointHtlc may yet take for these seats. An approval replaces the one before it, so each
     * must cover them all.
     */
    Amount jointTotal(ChainAsset asset, Collection<SeatState> seats) {
        Stream<BigInteger> accepted = seats.stream()
                .filter(SeatState.Accepted.class::isInstance)
                .flatMap(seat -> seat.proposal().jointOutgoing(seat.seat()).stream())
                .filter(leg -> leg.asset().equals(asset))
                .map(Leg::amount);
        Stream<BigInteger> planned =
                jointLegsToCome(asset, seats).stream().map(leg -> leg.amount().units());
        return new Amount(asset, Stream.concat(accepted, planned).reduce(BigInteger.ZERO, BigInteger::add));
    }

    /** Whether a new reading shows a lock that {@link #jointTotal} still counts. */
    boolean hasJointLockChanged(
            ChainAsset asset, Collection<SeatState> seats, Function<List<LockTerms>, LockReadings> read) {
        List<LockTerms> counted = jointLegsToCome(asset, seats);
        LockReadings now = read.apply(counted);
        return counted.stream().anyMatch(leg -> now.of(leg).latest() != LockState.NONE);
    }

    private List<LockTerms> jointLegsToCome(ChainAsset asset, Collection<SeatState> seats) {
        return seats.stream()
                .flatMap(seat -> seat instanceof SeatState.Planned planned && planned.isWillingToLock()
                        ? planned.outgoing().stream()
                        : Stream.empty())
                .filter(leg -> leg.isJoint()
                        && leg.amount().asset().equals(asset)
                        && last.of(leg).latest() == LockState.NONE)
                .toList();
    }

    /** How many legs on a chain these seats may have to claim. A claim can be undone, so a leg counts until it is final. */
    int legsToClaim(ChainId chain, Collection<SeatState> seats) {
        return (int) seats.stream()
                .flatMap(seat ->
                        seat instanceof SeatState.Exposed exposed ? exposed.incoming().stream() : Stream.empty())
                .filter(lock -> lock.chain().equals(chain)
                        && !last.of(lock).finalState().isClosed()
                        && last.of(lock).finalTime().isBefore(lock.deadline()))
                .count();
    }

    /**
     * Records the wallet's gas money. Call it before the seat's incoming legs are locked, so that the recorded balance
     * is final by the time they are.
     */
    void noteFundsToClaim(SeatState seat) {
        if (seat.isInner()) {
            return;
        }
        for (ChainId chain : seat.incomingLegs().stream()
                .map(leg -> ((ChainAsset) leg.asset()).chain())
                .distinct()
                .toList()) {
            try {
                publishers.apply(chain).noteFunds();
            } catch (ChainException e) {
                LOG.debug("{}: cannot read the wallet's funds: {}", seat.id(), e.getMessage());
            }
        }
    }

    /** Whether the wallet could pay for this seat's claim on every chain, besides those of the seats that have released. */
    boolean canPayForClaim(SeatState.Locking seat, Collection<SeatState> live) {
        Map<ChainId, Long> legs = seat.incoming().stream()
                .collect(Collectors.groupingBy(LockTerms::chain, LinkedHashMap::new, Collectors.counting()));
        return legs.entrySet().stream()
                .allMatch(own -> publishers
                        .apply(own.getKey())
                        .canPayForClaims(own.getValue().intValue() + legsToClaim(own.getKey(), live)));
    }

    private boolean mayStillLock(LockTerms lock) {
        return lock.isJoint()
                ? rules.signatureOutlivesAbort()
                        && !last.of(lock).isOver(lock)
                        && signatures.find(lock.id()).isPresent()
                : publishers.apply(lock.chain()).isPending(TransactionPurpose.LOCK, lock);
    }
}
