package dev.kula.coordinator.swap;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.lock.LockSignature;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.swap.Plan;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The plan has been sent, and the seats are locking their legs or signing their joint locks. A direct swap stays here
 * until its transaction is final.
 *
 * @param released early secrets, since a follower may see every lock before the coordinator does
 * @param signatures null until the first one comes, so that a swap with no joint lock is stored as it always was
 */
public record LockingState(
        Plan plan,
        StepDeadline window,
        ReleasedSecrets released,
        @JsonSetter(nulls = Nulls.SET) @Nullable LockSignatures signatures)
        implements SwapState {

    SwapTransition on(SwapEvent event, SwapStateMachine machine) {
        return switch (event) {
            case SwapEvent.MessageReceived heard -> onHeard(heard, machine);
            case SwapEvent.OwnerConnected(Address owner) ->
                SwapTransition.to(this)
                        .tell(owner, new MessageToAgent.Planned(plan))
                        .and(plan.jointLocks().stream()
                                .flatMap(lock -> forwardSignatures(lock, owner::equals))
                                .toList());
            case SwapEvent.Observed observed ->
                onObserved(ObservedLocks.of(plan, observed.readings()), observed.now(), machine);
            case SwapEvent.LockTried tried -> SwapTransition.to(with(signed().after(tried, plan, machine.network())));
            case SwapEvent.Mislabelled(LockTerms lock, Instant now) ->
                AbortingState.begin(
                        plan, AbortCause.mislabelled(plan, lock), lastLockExpected(now, machine), review(now));
            case SwapEvent.Revealed revealed -> ClaimingState.ifComplete(plan, revealed.secrets(), this);
            case SwapEvent.Excused excused -> SwapTransition.to(with(window.excusing(excused.seats())));
        };
    }

    private SwapTransition onHeard(SwapEvent.MessageReceived heard, SwapStateMachine machine) {
        return switch (heard.message()) {
            case MessageToCoordinator.Accept repeated -> SwapTransition.to(this);
            case MessageToCoordinator.Sign sign -> onSign(sign.signature(), heard);
            case MessageToCoordinator.Release release ->
                released.take(
                        release,
                        heard,
                        this,
                        more -> SwapTransition.to(new LockingState(plan, window, more, signatures)));
            case MessageToCoordinator.Decline decline -> onBackingOut(heard, machine);
            case MessageToCoordinator.GiveUp giveUp -> onBackingOut(heard, machine);
        };
    }

    /** An inner seat's signature is all that the swap needs of it, and cannot be taken back. */
    private SwapTransition onBackingOut(SwapEvent.MessageReceived heard, SwapStateMachine machine) {
        int seat = heard.message().seat();
        return proposal().isInner(seat)
                        && signed().signedAt(plan.outgoing(seat).getFirst()).isPresent()
                ? SwapTransition.to(this)
                : AbortingState.afterBackingOut(
                        plan, heard, lastLockExpected(heard.now(), machine), review(heard.now()), machine);
    }

    private SwapTransition onSign(LockSignature signature, SwapEvent.MessageReceived heard) {
        JointLock lock =
                LockSignatures.signedLock(plan, heard.owner(), signature).orElse(null);
        if (lock == null) {
            return SwapTransition.to(this)
                    .refuse(
                            heard,
                            "the signature or its permits are not the owner's for a joint lock that it sends in");
        }
        LockingState next = with(signed().with(signature, heard.now()));
        return next.equals(this)
                ? SwapTransition.to(this)
                : SwapTransition.to(next)
                        .and(next.makeLock(lock).toList())
                        .and(next.forwardSignatures(lock, sender -> true).toList());
    }

    private Stream<SwapEffect> makeLock(JointLock lock) {
        return signed().complete(lock).stream().map(SwapEffect.MakeLock::new);
    }

    /** Gives the chosen senders of a fully signed lock what they need to send it by themselves. */
    private Stream<SwapEffect> forwardSignatures(JointLock lock, Predicate<Address> chosen) {
        return signed().complete(lock).stream()
                .map(complete -> new MessageToAgent.Signatures(plan.id(), complete.signatures()))
                .flatMap(message ->
                        lock.senders().stream().filter(chosen).map(sender -> new SwapEffect.Send(sender, message)));
    }

    private SwapTransition onObserved(ObservedLocks locks, Instant now, SwapStateMachine machine) {
        if (locks.any(ObservedLocks.Lock::isClaimed)) {
            return ClaimingState.awaitSecrets(this, plan, locks);
        }
        if (locks.every(lock -> lock.seen().isFinallyLocked())
                && now.isBefore(proposal().releaseBy())) {
            return ReleasingState.begin(plan, window.next(machine.windows().release(), now, proposal()), released);
        }
        List<NoShow> overdue = new OverdueLegs(window.since(), now, signed(), machine.network())
                .among(locks)
                .toList();
        return with(window.excusing(locks.seatsOnStalledChains(now, machine.network()))
                        .withOverdue(overdue.stream().map(NoShow::seat).toList()))
                .waitOrAbort(locks, overdue, now, machine);
    }

    private SwapTransition waitOrAbort(
            ObservedLocks locks, List<NoShow> overdue, Instant now, SwapStateMachine machine) {
        List<NoShow> noShows = window.uphold(overdue.stream(), now);
        // With evidence, abort before the other seats give up, so that the reason names the seat at fault.
        if (!window.isOpen(now)
                || locks.any(ObservedLocks.Lock::hasLapsed)
                || (!noShows.isEmpty() && StepTimeouts.isRunningOut(proposal(), now, machine.network()))) {
            List<Integer> absent = locks.payersOf(lock -> lock.isMissing()
                    && (!signed().isCommitted(lock)
                            || signed().failureOf(
                                            lock.terms().id(), lock.terms().sender())
                                    .isPresent()));
            return AbortingState.begin(
                    plan,
                    AbortCause.late(absent, NoShow.Duty.LOCK, noShows),
                    lastLockExpected(now, machine),
                    review(now));
        }
        return SwapTransition.to(this)
                .and(locks.all().stream()
                        .filter(lock -> !lock.isMade())
                        .flatMap(lock -> lock.terms().joint().stream())
                        .distinct()
                        .flatMap(this::makeLock)
                        .toList());
    }

    @Override
    public List<Integer> awaited() {
        return ObservedLocks.of(plan, LockReadings.NONE)
                .payersOf(lock -> lock.terms().isJoint() && !signed().isCommitted(lock));
    }

    /** After an abort, the seats' locks may still be pending until this time. */
    private Instant lastLockExpected(Instant now, SwapStateMachine machine) {
        return Collections.min(
                List.of(window.until(), StepTimeouts.end(machine.network().grace(), now, proposal())));
    }

    private AbortReview review(Instant now) {
        return AbortReview.of(plan, window, now, signed());
    }

    private LockSignatures signed() {
        return Objects.requireNonNullElse(signatures, LockSignatures.NONE);
    }

    private LockingState with(LockSignatures others) {
        return new LockingState(plan, window, released, others);
    }

    private LockingState with(StepDeadline other) {
        return new LockingState(plan, other, released, signatures);
    }
}
