package dev.kula.agent.seat;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockReading;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.swap.JointLayout;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rules of settlement that an agent keeps, numbered as in docs/protocol.md. Rules 4 and 5 are the contract's,
 * and rule 12 is the transaction queue's.
 *
 * <p>The class is open only so that tests can break one rule at a time and show that funds are then lost.
 */
public class SeatSafetyRules {
    /** Rule 1: a lock that is not final can be undone after the secret has left. */
    boolean counts(LockReading lock) {
        return lock.isFinallyLocked();
    }

    /** Rule 2: a secret unlocks every outgoing leg, so it leaves only once the seat is sure to be paid in full. */
    boolean isSureToBePaid(List<LockTerms> incoming, LockReadings seen) {
        return incoming.stream().allMatch(lock -> counts(seen.of(lock)));
    }

    /**
     * Rule 3: even if a follower's outgoing leg is claimed at the last second, the follower has time to claim its own.
     */
    boolean leavesTimeToReact(Proposal proposal, int follower) {
        Instant earliestIncoming = proposal.seats().get(follower).deadline();
        return proposal.outgoing(follower).stream()
                .allMatch(leg ->
                        !proposal.deadlineOf(leg).plus(proposal.reactionTime()).isAfter(earliestIncoming));
    }

    /**
     * Rule 6: the leader's incoming legs expire first, so it must hold every other secret before it releases its own.
     */
    boolean holdsOtherSecrets(SeatState.Locking leader) {
        return leader.plan()
                .arrange(Stream.concat(Stream.of(leader.secret()), leader.others().stream())
                        .toList())
                .isPresent();
    }

    /** Rule 7: a leader that releases later may not get its own claim through. */
    boolean hasTimeToClaim(Proposal proposal, Instant now) {
        return !now.isAfter(proposal.releaseBy());
    }

    /** Rule 8: a seat that has waived its incoming legs must never release, so it keeps no secret to release. */
    SeatState afterGivingUp(SeatState.Locking seat) {
        return new SeatState.GaveUp(seat.plan(), seat.seat(), HeldWaivers.NONE);
    }

    /**
     * Rule 9: once its secret is out, a seat must keep its incoming legs until none of its outgoing legs can be
     * claimed.
     */
    boolean mayWaive(SeatState.Exposed seat, LockReadings seen) {
        return seat.outgoing().stream().allMatch(lock -> seen.of(lock).canNeverPay(lock));
    }

    /**
     * Rule 10: two plans can share a hashlock, and so an incoming lock, without either journal knowing of the other. The
     * lock's log names one swap, so only one of the two seats can count it.
     */
    boolean isLabelledFor(Plan plan, @Nullable Bytes32 label) {
        return plan.id().equals(label);
    }

    /**
     * Rule 11: a signed lock can be mined after its seat has given up, so its funds stay reserved until that is
     * impossible.
     */
    public boolean stillHoldsFunds(boolean mayStillLock, LockReading outgoing) {
        return mayStillLock || outgoing.latest() == LockState.LOCKED || outgoing.equals(LockReading.UNKNOWN);
    }

    /** Rule 11: a seat that has no gas left to claim its incoming legs would not be paid. */
    boolean canClaim(ReleasePreconditions facts) {
        return facts.canPayForClaim();
    }

    /**
     * Rule 13: a journal can be rolled back undetected, so a seat that was read from disk may have released since it
     * was saved.
     */
    boolean mayHaveReleased(boolean wasReadFromDisk) {
        return wasReadFromDisk;
    }

    /**
     * Rule 13: a seat releases only after its own locks are final. So it never released if one of those locks is
     * missing from a block that is newer than anything the journal could have lost.
     */
    boolean neverReleased(SeatState.Uncertain seat, LockReadings seen, Instant forgottenUntil) {
        return seat.outgoing().stream()
                .map(seen::of)
                .anyMatch(lock ->
                        lock.latest() == LockState.NONE && lock.latestTime().isAfter(forgottenUntil));
    }

    /**
     * Rule 13: a seat in a restored copy may have waived after the backup. If it locked or released now, it could pay
     * and get nothing.
     */
    boolean goesOnInRestoredCopy() {
        return false;
    }

    /** Rule 14: nobody else is obliged to claim for a seat, and nobody else can until the secrets are public. */
    public boolean claimsBeforeStopping() {
        return true;
    }

    /**
     * Rule 16: a signature spends every leg that the owner sends in the lock. So each of those legs must belong to a
     * seat that has checked this very plan, and still wants it.
     */
    public boolean maySign(Address owner, JointLock lock, Plan plan, Collection<SeatState> live) {
        Set<LockTerms> checked = live.stream()
                .flatMap(seat -> seat instanceof SeatState.Planned planned
                                && planned.isWillingToLock()
                                && planned.plan().equals(plan)
                        ? planned.outgoing().stream()
                        : Stream.empty())
                .collect(Collectors.toSet());
        return lock.legs().stream().filter(leg -> leg.sender().equals(owner)).allMatch(checked::contains);
    }

    /** Rule 16: a plan with a forged acceptance could seat the owner where its agent has checked nothing. */
    boolean isAcceptedByAll(Plan plan) {
        return plan.isSignedByEverySeat();
    }

    /** Rule 17: whoever holds a signature can use it until {@code lockBy}, whatever the coordinator has said since. */
    public boolean signatureOutlivesAbort() {
        return true;
    }

    /** Rule 18: with no secret, a seat is sure to be paid only if one lock both takes from it and pays it. */
    boolean mayBeInner(Proposal proposal, int seat) {
        Set<Integer> legs = proposal.legNumbersAt(seat);
        return proposal.jointGroups().stream().anyMatch(lock -> lock.legs().containsAll(legs));
    }

    /**
     * Rule 19: an incoming joint lock that needs no waiver of this seat can be refunded after the seat has released. A
     * waiver is the owner's, so another crossing seat of that owner in the lock could give it away too.
     */
    boolean controlsEarlyRefund(Proposal proposal, int seat, JointLayout.Group incoming) {
        Address owner = proposal.seats().get(seat).owner();
        return incoming.crossingRecipients().contains(owner)
                && incoming.legs().stream()
                        .map(leg -> proposal.seatOf(proposal.legs().get(leg).to()))
                        .noneMatch(other -> other != seat
                                && !proposal.isInner(other)
                                && proposal.seats().get(other).owner().equals(owner));
    }

    /** Rule 20: whoever holds all the signatures has a free option until {@code lockBy}. */
    boolean isNear(Instant lockBy, Instant now, Duration reactionTime) {
        return !lockBy.isAfter(now.plus(reactionTime.multipliedBy(2)));
    }

    /** One incoming lock must not pay for two seats, which it could if two plans shared a hashlock. */
    boolean isFresh(Plan plan, WalletHistory history) {
        return !history.hasHashlockOutside(plan.id(), plan.hashlock())
                && plan.hashes().stream().noneMatch(hash -> history.hasHashOutside(plan.id(), hash));
    }
}
