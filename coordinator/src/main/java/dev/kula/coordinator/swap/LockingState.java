package dev.kula.coordinator.swap;

import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.swap.Plan;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * The plan has been sent, and the seats are locking.
 *
 * @param released early secrets, since a follower may see every lock before the coordinator does
 */
public record LockingState(Plan plan, StepDeadline window, ReleasedSecrets released) implements SwapState {

    SwapTransition on(SwapEvent event, SwapStateMachine machine) {
        return switch (event) {
            case SwapEvent.MessageReceived heard ->
                switch (heard.message()) {
                    case MessageToCoordinator.Accept repeated -> SwapTransition.to(this);
                    case MessageToCoordinator.Release release ->
                        released.take(
                                release, heard, this, more -> SwapTransition.to(new LockingState(plan, window, more)));
                    case MessageToCoordinator.Decline decline ->
                        AbortingState.begin(plan, AbortCause.declined(decline), lastLockExpected(heard.now(), machine));
                    case MessageToCoordinator.Sign sign -> SwapTransition.to(this);
                    case MessageToCoordinator.GiveUp giveUp ->
                        AbortingState.begin(plan, giveUp, heard, lastLockExpected(heard.now(), machine), machine);
                };
            case SwapEvent.OwnerConnected greeted ->
                SwapTransition.to(this).tell(greeted.owner(), new MessageToAgent.Planned(plan));
            case SwapEvent.Observed observed ->
                onObserved(ObservedLocks.of(plan, observed.readings()), observed.now(), machine);
            case SwapEvent.Revealed revealed -> ClaimingState.ifComplete(plan, revealed.secrets(), this);
            case SwapEvent.Excused excused ->
                SwapTransition.to(new LockingState(plan, window.excusing(excused.seats()), released));
        };
    }

    private SwapTransition onObserved(ObservedLocks locks, Instant now, SwapStateMachine machine) {
        if (locks.any(ObservedLocks.Lock::isClaimed)) {
            return ClaimingState.awaitSecrets(this, plan, locks);
        }
        if (locks.every(lock -> lock.seen().isFinallyLocked())
                && now.isBefore(proposal().releaseBy())) {
            return ReleasingState.begin(plan, window.next(machine.windows().release(), now, proposal()), released);
        }
        if (window.isOpen(now) && !StepTimeouts.isRunningOut(proposal(), now, machine.network())) {
            return SwapTransition.to(this);
        }
        List<Integer> absent =
                locks.payersOf(lock -> !lock.isUnread() && lock.seen().latest() == LockState.NONE);
        List<NoShow> noShows =
                window.uphold(absent.stream().flatMap(seat -> evidenceAgainst(seat, locks).stream()), now);
        // With evidence, abort before the other seats give up. Otherwise a seat could avoid blame by accepting at the
        // last moment.
        return window.isOpen(now) && noShows.isEmpty()
                ? SwapTransition.to(this)
                : AbortingState.begin(plan, AbortCause.late(absent, NoShow.Duty.LOCK, noShows), window.until());
    }

    /**
     * An honest seat gets its lock confirmed within a reaction time, so only a later final block without the lock is
     * evidence.
     */
    private Optional<NoShow> evidenceAgainst(int seat, ObservedLocks locks) {
        Instant due = window.since().plus(proposal().reactionTime());
        return locks.all().stream()
                .filter(lock -> lock.payer() == seat
                        && lock.seen().latest() == LockState.NONE
                        && lock.seen().finalState() == LockState.NONE
                        && lock.seen().finalTime().isAfter(due))
                .findFirst()
                .map(lock -> new NoShow(
                        seat,
                        NoShow.Duty.LOCK,
                        "the plan went out at " + window.since() + ", and lock "
                                + lock.terms().id() + " was not on chain "
                                + lock.terms().chain() + " in the final block of "
                                + lock.seen().finalTime()));
    }

    /** When one seat backs out, the other seats' locks may still be pending until this time. */
    private Instant lastLockExpected(Instant now, SwapStateMachine machine) {
        return Collections.min(
                List.of(window.until(), StepTimeouts.end(machine.network().grace(), now, proposal())));
    }
}
