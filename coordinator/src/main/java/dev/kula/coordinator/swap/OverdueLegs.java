package dev.kula.coordinator.swap;

import dev.kula.protocol.lock.LockReading;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.network.NetworkConfig;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds the senders that had their full time to lock or sign, and did not.
 *
 * @param stoppedAt the time of the abort, or now if there has been none. Nothing falls due after it.
 */
record OverdueLegs(Instant plannedAt, Instant stoppedAt, LockSignatures signatures, NetworkConfig network) {

    Stream<NoShow> among(ObservedLocks locks) {
        return locks.all().stream()
                .filter(ObservedLocks.Lock::isMissing)
                .flatMap(lock ->
                        evidence(lock, locks)
                                .map(evidence -> new NoShow(lock.payer(), NoShow.Duty.LOCK, evidence))
                                .stream());
    }

    private Optional<String> evidence(ObservedLocks.Lock lock, ObservedLocks locks) {
        if (!lock.terms().isJoint()) {
            return notLocked(lock);
        }
        return lock.hasLapsed() ? notSigned(lock, locks).or(() -> notTaken(lock.terms())) : Optional.empty();
    }

    /**
     * An honest seat gets its lock confirmed within a reaction time, so only a later final block without the lock is
     * evidence.
     */
    private Optional<String> notLocked(ObservedLocks.Lock lock) {
        Instant due = plannedAt.plus(network.reactionTime());
        LockReading seen = lock.seen();
        return stoppedAt.isAfter(due)
                        && seen.finalState() == LockState.NONE
                        && seen.finalTime().isAfter(due)
                ? Optional.of("the plan went out at " + plannedAt + ", and lock "
                        + lock.terms().id() + " was not on chain "
                        + lock.terms().chain() + " in the final block of " + seen.finalTime())
                : Optional.empty();
    }

    /** A signature may wait for an approval to be mined, so a seat must have had half a reaction time. */
    private Optional<String> notSigned(ObservedLocks.Lock lock, ObservedLocks locks) {
        Instant due = LockSignatures.dueBy(lock.terms(), network);
        boolean isLate = stoppedAt.isAfter(due)
                && !due.isBefore(plannedAt.plus(network.reactionTime().dividedBy(2)))
                && signatures.signedAt(lock.terms()).map(due::isBefore).orElse(true)
                && locks.any(other -> other.payer() != lock.payer() && signatures.isCommitted(other));
        return isLate
                ? Optional.of("the plan went out at " + plannedAt + ", and its signature of lock "
                        + lock.terms().id() + " had not come by " + due)
                : Optional.empty();
    }

    /** A trial can fail for a moment because the coordinator's node is behind, or a permit is being replaced. */
    private Optional<String> notTaken(LockTerms leg) {
        Instant end = Collections.min(List.of(stoppedAt, leg.lockBy()));
        return signatures
                .failureOf(leg.id(), leg.sender())
                .filter(failure -> !failure.since().plus(network.grace()).isAfter(end))
                .map(failure -> "it signed lock " + leg.id() + ", which could not take its funds from "
                        + failure.since() + " on");
    }
}
