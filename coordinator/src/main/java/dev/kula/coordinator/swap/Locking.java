package dev.kula.coordinator.swap;

import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.message.ToAgent;
import dev.kula.protocol.message.ToCoordinator;
import dev.kula.protocol.swap.Plan;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * The plan is out, and the seats lock.
 *
 * @param released a follower that sees every lock before the coordinator does may release early
 */
public record Locking(Plan plan, Window window, Released released) implements SwapState {

    Step on(SwapEvent event, SwapMachine machine) {
        return switch (event) {
            case SwapEvent.Heard heard ->
                switch (heard.message()) {
                    case ToCoordinator.Accept repeated -> Step.to(this);
                    case ToCoordinator.Release release ->
                        released.take(release, heard, this, more -> Step.to(new Locking(plan, window, more)));
                    case ToCoordinator.Decline decline ->
                        Aborting.begin(plan, Cause.declined(decline), lastLockExpected(heard.now(), machine));
                    case ToCoordinator.GiveUp giveUp ->
                        Aborting.begin(plan, giveUp, heard, lastLockExpected(heard.now(), machine), machine);
                };
            case SwapEvent.Greeted greeted -> Step.to(this).tell(greeted.owner(), new ToAgent.Planned(plan));
            case SwapEvent.Observed observed ->
                onObserved(Locks.of(plan, observed.readings()), observed.now(), machine);
            case SwapEvent.Revealed revealed -> Claiming.ifComplete(plan, revealed.secrets(), this);
            case SwapEvent.Excused excused -> Step.to(new Locking(plan, window.excusing(excused.seats()), released));
        };
    }

    private Step onObserved(Locks locks, Instant now, SwapMachine machine) {
        if (locks.any(Locks.Lock::isClaimed)) {
            return Claiming.awaitSecrets(this, plan, locks);
        }
        if (locks.every(lock -> lock.seen().isFinallyLocked())
                && now.isBefore(proposal().releaseBy())) {
            return Releasing.begin(plan, window.next(machine.windows().release(), now, proposal()), released);
        }
        if (window.isOpen(now) && !Windows.isRunningOut(proposal(), now, machine.network())) {
            return Step.to(this);
        }
        List<Integer> absent =
                locks.payersOf(lock -> !lock.isUnread() && lock.seen().latest() == LockState.NONE);
        List<NoShow> noShows =
                window.uphold(absent.stream().flatMap(seat -> evidenceAgainst(seat, locks).stream()), now);
        // Evidence is acted on before the others give up, or a seat could escape by accepting at the last moment.
        return window.isOpen(now) && noShows.isEmpty()
                ? Step.to(this)
                : Aborting.begin(plan, Cause.late(absent, NoShow.Duty.LOCK, noShows), window.until());
    }

    /** An honest seat gets a lock confirmed within a reaction time, so only a final block later than that tells. */
    private Optional<NoShow> evidenceAgainst(int seat, Locks locks) {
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

    /** The other seats' locks may be on their way when one seat backs out. */
    private Instant lastLockExpected(Instant now, SwapMachine machine) {
        return Collections.min(
                List.of(window.until(), Windows.end(machine.network().grace(), now, proposal())));
    }
}
