package dev.kula.coordinator.swap;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.message.ToAgent;
import dev.kula.protocol.message.ToCoordinator;
import dev.kula.protocol.swap.Plan;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** Every leg is finally locked. The followers release, and then the leader. */
public record Releasing(Plan plan, Window window, Released released) implements SwapState {

    static Step begin(Plan plan, Window window, Released released) {
        Step onward = new Releasing(plan, window, released).advance();
        return Step.to(onward.state())
                .tellEveryone(new ToAgent.AllLocked(plan.id()))
                .and(onward.effects());
    }

    Step on(SwapEvent event, SwapMachine machine) {
        return switch (event) {
            case SwapEvent.Heard heard -> onHeard(heard, machine);
            case SwapEvent.Greeted(Address owner) ->
                Step.to(this)
                        .tell(owner, new ToAgent.Planned(plan))
                        .tell(owner, new ToAgent.AllLocked(plan.id()))
                        .and(owner.equals(leader()) ? secretsForLeader() : List.of());
            case SwapEvent.Observed observed ->
                onObserved(Locks.of(plan, observed.readings()), observed.now(), machine);
            case SwapEvent.Revealed revealed -> Claiming.ifComplete(plan, revealed.secrets(), this);
            case SwapEvent.Excused excused -> Step.to(new Releasing(plan, window.excusing(excused.seats()), released));
        };
    }

    private Step onHeard(SwapEvent.Heard heard, SwapMachine machine) {
        return switch (heard.message()) {
            case ToCoordinator.Release release ->
                released.take(
                        release,
                        heard,
                        this,
                        more -> new Releasing(plan, windowAfter(more, heard.now(), machine), more).advance());
            case ToCoordinator.GiveUp giveUp -> Aborting.begin(plan, giveUp, heard, Instant.EPOCH, machine);
            case ToCoordinator.Decline decline -> Aborting.begin(plan, Cause.declined(decline), Instant.EPOCH);
            case ToCoordinator.Accept repeated -> Step.to(this);
        };
    }

    /** The leader's time begins when it has the other secrets, or a follower could use it all up. */
    private Window windowAfter(Released more, Instant now, SwapMachine machine) {
        return more.missingFollowers(proposal()).isEmpty()
                ? window.next(machine.windows().release(), now, proposal())
                : window;
    }

    private Step onObserved(Locks locks, Instant now, SwapMachine machine) {
        if (locks.any(Locks.Lock::isClaimed)) {
            return Claiming.awaitSecrets(this, plan, locks);
        }
        if (window.isOpen(now)) {
            return Step.to(this);
        }
        List<Integer> absent = awaited();
        String evidence = (absent.contains(proposal().leader())
                        ? "it was sent every other secret at "
                        : "it was told that every leg is locked at ")
                + window.since() + ", and its secret had not come by " + window.until();
        // A seat rightly keeps its secret if a lock is undone, and a chain that has stalled may hide one from it.
        Instant stale = now.minus(machine.network().oldestHead());
        boolean couldRelease = !window.wasCutShort(proposal())
                && locks.every(lock -> lock.seen().isFinallyLocked()
                        && !lock.seen().latestTime().isBefore(stale));
        Stream<NoShow> suspects = couldRelease
                ? absent.stream().map(seat -> new NoShow(seat, NoShow.Duty.RELEASE, evidence))
                : Stream.empty();
        return Aborting.begin(
                plan, Cause.late(absent, NoShow.Duty.RELEASE, window.uphold(suspects, now)), Instant.EPOCH);
    }

    /** The leader's turn comes after every follower's. */
    @Override
    public List<Integer> awaited() {
        List<Integer> followers = released.missingFollowers(proposal());
        return followers.isEmpty() ? List.of(proposal().leader()) : followers;
    }

    private Step advance() {
        return released.bySeat().size() == proposal().seats().size()
                ? Claiming.ifComplete(plan, released.secrets(), this)
                : Step.to(this).and(secretsForLeader());
    }

    private List<Effect> secretsForLeader() {
        return released.missingFollowers(proposal()).isEmpty()
                ? List.of(new Effect.Send(leader(), new ToAgent.Secrets(plan.id(), released.secrets())))
                : List.of();
    }

    private Address leader() {
        return proposal().seats().get(proposal().leader()).owner();
    }
}
