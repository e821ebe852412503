package dev.kula.coordinator.swap;

import dev.kula.protocol.lock.LockReading;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.lock.RefundWaiver;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import java.time.Instant;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A plan's locks, each with its latest reading. */
record ObservedLocks(List<Lock> all) {

    /** One leg, with the seats that pay and receive it. */
    record Lock(LockTerms terms, int payer, int payee, LockReading seen) {
        boolean isOver() {
            return seen.isOver(terms);
        }

        /** Whether the lock is open or claimed, in the newest block or the final one. */
        boolean holdsFunds() {
            return Stream.of(seen.latest(), seen.finalState())
                    .anyMatch(state -> state == LockState.LOCKED || state == LockState.CLAIMED);
        }

        boolean isClaimed() {
            return seen.latest() == LockState.CLAIMED;
        }

        boolean isMade() {
            return seen.latest() != LockState.NONE;
        }

        boolean isMissing() {
            return !isUnread() && !isMade();
        }

        /** Whether it is a joint lock that the newest block shows can no longer be made. */
        boolean hasLapsed() {
            return terms.isJoint() && !isMade() && !seen.latestTime().isBefore(terms.lockBy());
        }

        /** Whether it is a joint lock that anyone who holds the signatures could still make, by the final block. */
        boolean mayStillBeMade() {
            return terms.isJoint() && seen.finalState() == LockState.NONE && !isOver();
        }

        boolean isUnread() {
            return seen.equals(LockReading.UNKNOWN);
        }
    }

    static ObservedLocks of(Plan plan, LockReadings readings) {
        Proposal proposal = plan.proposal();
        return new ObservedLocks(plan.locks().stream()
                .map(terms -> new Lock(
                        terms,
                        proposal.seatOf(proposal.legs().get(terms.leg()).from()),
                        proposal.seatOf(proposal.legs().get(terms.leg()).to()),
                        readings.of(terms)))
                .toList());
    }

    boolean every(Predicate<Lock> test) {
        return all.stream().allMatch(test);
    }

    boolean any(Predicate<Lock> test) {
        return all.stream().anyMatch(test);
    }

    List<Integer> payersOf(Predicate<Lock> test) {
        return all.stream().filter(test).map(Lock::payer).distinct().sorted().toList();
    }

    /** Parties can claim by themselves, and the log of any claim holds the secrets for the rest. */
    List<SwapEffect> searchesForSecrets() {
        return all.stream()
                .filter(lock -> lock.isClaimed() && !lock.terms().isDirect())
                .<SwapEffect>map(lock -> new SwapEffect.FindSecrets(lock.terms()))
                .toList();
    }

    /** A party that closes a joint lock pays out only its own legs, and an inner seat may have no gas for the rest. */
    List<SwapEffect> payoutsToCheck() {
        return all.stream()
                .filter(lock -> lock.terms().isJoint()
                        && !lock.terms().isDirect()
                        && lock.seen().finalState().isClosed())
                .<SwapEffect>map(lock -> new SwapEffect.PayIfOwed(
                        lock.terms(),
                        lock.seen().finalState() == LockState.CLAIMED
                                ? lock.terms().recipient()
                                : lock.terms().sender()))
                .toList();
    }

    /** The seats with a leg on a chain that shows no recent block. An honest agent does nothing on such a chain. */
    List<Integer> seatsOnStalledChains(Instant now, NetworkConfig network) {
        Instant stale = now.minus(network.oldestHead());
        return all.stream()
                .filter(lock -> !lock.isUnread() && lock.seen().latestTime().isBefore(stale))
                .flatMap(lock -> Stream.of(lock.payer(), lock.payee()))
                .toList();
    }

    List<SwapEffect> refundsDue(List<RefundWaiver> waivers) {
        return all.stream()
                .flatMap(lock -> RefundRequest.ifDue(lock.terms(), lock.seen(), waivers).stream())
                .<SwapEffect>map(SwapEffect.RefundLeg::new)
                .toList();
    }

    /** The outcome if no lock changes again. */
    SwapOutcome outcome() {
        if (any(Lock::isClaimed)) {
            return every(Lock::isClaimed) ? SwapOutcome.SETTLED : SwapOutcome.BROKEN;
        }
        return any(lock -> lock.seen().latest() == LockState.REFUNDED) ? SwapOutcome.REFUNDED : SwapOutcome.ABORTED;
    }
}
