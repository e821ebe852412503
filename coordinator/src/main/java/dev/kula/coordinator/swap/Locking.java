package dev.kula.coordinator.swap;

import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.message.ToAgent;
import dev.kula.protocol.message.ToCoordinator;
import dev.kula.protocol.swap.Plan;
import java.time.Instant;
import java.util.Collections;
import java.util.List;

/**
 * The plan is out, and the seats lock.
 *
 * @param released a follower that sees every lock before the coordinator does may release early
 */
public record Locking(Plan plan, Instant until, Released released) implements SwapState {

    Step on(SwapEvent event, SwapMachine machine) {
        return switch (event) {
            case SwapEvent.Heard heard ->
                switch (heard.message()) {
                    case ToCoordinator.Accept repeated -> Step.to(this);
                    case ToCoordinator.Release release ->
                        released.take(release, heard, this, more -> Step.to(new Locking(plan, until, more)));
                    case ToCoordinator.Decline decline ->
                        Aborting.begin(plan, Cause.declined(decline), lastLockExpected(heard.now(), machine));
                    case ToCoordinator.GiveUp giveUp ->
                        Aborting.begin(plan, giveUp, heard, lastLockExpected(heard.now(), machine), machine);
                };
            case SwapEvent.Greeted greeted -> Step.to(this).tell(greeted.owner(), new ToAgent.Planned(plan));
            case SwapEvent.Observed observed ->
                onObserved(Locks.of(plan, observed.readings()), observed.now(), machine);
            case SwapEvent.Revealed revealed -> Claiming.ifComplete(plan, revealed.secrets(), this);
        };
    }

    private Step onObserved(Locks locks, Instant now, SwapMachine machine) {
        if (locks.any(Locks.Lock::isClaimed)) {
            return Claiming.awaitSecrets(this, plan, locks);
        }
        if (locks.every(lock -> lock.seen().isFinallyLocked())
                && now.isBefore(proposal().releaseBy())) {
            return Releasing.begin(plan, Windows.end(machine.windows().release(), now, proposal()), released);
        }
        if (now.isBefore(until)) {
            return Step.to(this);
        }
        List<Integer> absent =
                locks.payersOf(lock -> !lock.isUnread() && lock.seen().latest() == LockState.NONE);
        return Aborting.begin(plan, Cause.late(absent, "lock"), until);
    }

    /** The other seats' locks may be on their way when one seat backs out. */
    private Instant lastLockExpected(Instant now, SwapMachine machine) {
        return Collections.min(List.of(until, Windows.end(machine.network().grace(), now, proposal())));
    }
}
