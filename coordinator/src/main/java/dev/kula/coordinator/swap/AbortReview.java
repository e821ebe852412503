package dev.kula.coordinator.swap;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.kula.protocol.lock.RefundWaiver;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.ProposalAcceptance;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is needed to name no-shows after an abort. A party chooses when it backs out, and may do so just before the
 * coordinator sees the others' locks, so blame cannot be fixed at the moment of the abort.
 *
 * @param window the step in which the swap stopped, with the seats that are excused
 * @param signatures null if the swap had got past locking
 * @param quitter the seat that caused the abort by declining or giving up, if any
 * @param owesWaiverSince for each seat that could safely waive a lock and has not, since when
 */
public record AbortReview(
        StepDeadline window,
        Instant abortedAt,
        @JsonSetter(nulls = Nulls.SET) @Nullable LockSignatures signatures,
        @JsonSetter(nulls = Nulls.SET) @Nullable Integer quitter,
        Map<Integer, Instant> owesWaiverSince) {

    public AbortReview {
        owesWaiverSince = Collections.unmodifiableMap(new TreeMap<>(owesWaiverSince));
    }

    static AbortReview of(Plan plan, StepDeadline window, Instant now, @Nullable LockSignatures signatures) {
        List<Integer> unwatched = window.endedUnwatched(now)
                ? plan.acceptances().stream().map(ProposalAcceptance::seat).toList()
                : List.of();
        return new AbortReview(
                window.excusing(unwatched), now.truncatedTo(ChronoUnit.SECONDS), signatures, null, Map.of());
    }

    AbortReview causedBy(int seat) {
        return new AbortReview(window, abortedAt, signatures, seat, owesWaiverSince);
    }

    AbortReview excusing(List<Integer> seats) {
        return new AbortReview(window.excusing(seats), abortedAt, signatures, quitter, owesWaiverSince);
    }

    /** Counts a signature that crossed the abort on its way. The seat that backed out cannot make amends like this. */
    AbortReview with(MessageToCoordinator.Sign sign, Instant now, NetworkConfig network) {
        return signatures == null || Objects.equals(quitter, sign.seat()) || !wasOnItsWay(now, network)
                ? this
                : new AbortReview(window, abortedAt, signatures.with(sign.signature(), now), quitter, owesWaiverSince);
    }

    AbortReview observing(
            ObservedLocks locks, Plan plan, List<RefundWaiver> waivers, Instant now, NetworkConfig network) {
        Map<Integer, Instant> owing = new HashMap<>();
        for (ObservedLocks.Lock lock : locks.all()) {
            if (lock.seen().isClaimable(lock.terms().deadline())
                    && !plan.proposal().isInner(lock.payee())
                    && waivers.stream()
                            .noneMatch(waiver -> waiver.isFrom(lock.terms().recipient(), lock.terms()))
                    && maySafelyWaive(lock.payee(), locks)) {
                owing.put(
                        lock.payee(), owesWaiverSince.getOrDefault(lock.payee(), now.truncatedTo(ChronoUnit.SECONDS)));
            }
        }
        return new AbortReview(
                window.excusing(locks.seatsOnStalledChains(now, network)), abortedAt, signatures, quitter, owing);
    }

    /**
     * The coordinator cannot know whether a seat has released or was restarted, so it asks of every seat only what it
     * may ask of those: to waive once none of its own legs can pay, or one of them was never locked.
     */
    private static boolean maySafelyWaive(int seat, ObservedLocks locks) {
        return locks.every(lock -> lock.payer() != seat || lock.seen().canNeverPay(lock.terms()))
                || locks.any(lock -> lock.payer() == seat && !lock.terms().isJoint() && lock.isMissing());
    }

    /** Everyone against whom there is evidence now. A seat may come more than once. */
    List<NoShow> noShows(ObservedLocks locks, Instant now, NetworkConfig network) {
        if (locks.any(ObservedLocks.Lock::isClaimed)) {
            return List.of();
        }
        Stream<NoShow> overdue = signatures == null
                ? Stream.empty()
                : new OverdueLegs(window.since(), abortedAt, signatures, network).among(locks);
        Stream<NoShow> backedOut = quitter == null ? Stream.empty() : backedOut(quitter, locks, network).stream();
        return Stream.of(overdue, backedOut, withheldWaivers(now, network))
                .flatMap(some -> some)
                .filter(noShow -> !window.excused().contains(noShow.seat()))
                .toList();
    }

    /** Backing out is free while nobody else has committed, and for a seat that is itself waiting for another's leg. */
    private Optional<NoShow> backedOut(int seat, ObservedLocks locks, NetworkConfig network) {
        LockSignatures signed = Objects.requireNonNullElse(signatures, LockSignatures.NONE);
        if (locks.any(lock -> (lock.payer() == seat || lock.payee() == seat) && lock.isUnread())
                || !locks.any(lock -> lock.payer() != seat
                        && signed.isCommitted(lock)
                        && wasOnItsWay(lock.seen().latestTime(), network))) {
            return Optional.empty();
        }
        String deed = "it backed out at " + abortedAt;
        if (locks.any(lock -> lock.payer() == seat && !signed.isCommitted(lock))) {
            return Optional.of(new NoShow(
                    seat, NoShow.Duty.LOCK, deed + " with its own leg missing, while others had locked or signed"));
        }
        boolean othersDidTheirPart = locks.every(lock -> lock.payer() == seat
                || lock.isMade()
                || (signed.isCommitted(lock)
                        && signed.failureOf(lock.terms().id(), lock.terms().sender())
                                .isEmpty()));
        // An honest seat gives up on a joint lock that nobody has sent, and may see its time run out first.
        boolean couldStillLock =
                locks.every(lock -> lock.isMade() || abortedAt.isBefore(LockSignatures.dueBy(lock.terms(), network)));
        return othersDidTheirPart && couldStillLock
                ? Optional.of(new NoShow(seat, NoShow.Duty.RELEASE, deed + ", while every leg was locked or signed"))
                : Optional.empty();
    }

    /** What comes later was done in the knowledge of the abort, perhaps to get the seat that backed out barred. */
    private boolean wasOnItsWay(Instant seenAt, NetworkConfig network) {
        return !seenAt.isAfter(abortedAt.plus(network.grace()));
    }

    /** A reaction time covers a restart, and a node that sees a refund become final later than the coordinator's. */
    private Stream<NoShow> withheldWaivers(Instant now, NetworkConfig network) {
        return owesWaiverSince.entrySet().stream()
                .filter(owing -> now.isAfter(owing.getValue().plus(network.reactionTime())))
                .map(owing -> new NoShow(
                        owing.getKey(),
                        NoShow.Duty.WAIVE,
                        "it could safely waive from " + owing.getValue() + ", and no waiver came in a reaction time"));
    }
}
