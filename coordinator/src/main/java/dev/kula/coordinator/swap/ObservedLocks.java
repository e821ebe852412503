package dev.kula.coordinator.swap;

import dev.kula.protocol.lock.LockReading;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.lock.RefundWaiver;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A plan's locks, each with its latest reading. */
record ObservedLocks(List<Lock> all) {

    /** One leg, with the seat that pays it. */
    record Lock(LockTerms terms, int payer, LockReading seen) {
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

        boolean isUnread() {
            return seen.equals(LockReading.UNKNOWN);
        }
    }

    static ObservedLocks of(Plan plan, LockReadings readings) {
        Proposal proposal = plan.proposal();
        return new ObservedLocks(plan.locks().stream()
                .map(terms -> new Lock(
                        terms, proposal.seatOf(proposal.legs().get(terms.leg()).from()), readings.of(terms)))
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
                .filter(Lock::isClaimed)
                .<SwapEffect>map(lock -> new SwapEffect.FindSecrets(lock.terms()))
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
