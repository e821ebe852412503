package dev.kula.coordinator.swap;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.swap.Plan;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** Every leg is finally locked. The followers release, and then the leader. */
public record ReleasingState(Plan plan, StepDeadline window, ReleasedSecrets released) implements SwapState {

    static SwapTransition begin(Plan plan, StepDeadline window, ReleasedSecrets released) {
        SwapTransition onward = new ReleasingState(plan, window, released).advance();
        return SwapTransition.to(onward.state())
                .tellEveryone(new MessageToAgent.AllLocked(plan.id()))
                .and(onward.effects());
    }

    SwapTransition on(SwapEvent event, SwapStateMachine machine) {
        return switch (event) {
            case SwapEvent.MessageReceived heard -> onHeard(heard, machine);
            case SwapEvent.OwnerConnected(Address owner) ->
                SwapTransition.to(this)
                        .tell(owner, new MessageToAgent.Planned(plan))
                        .tell(owner, new MessageToAgent.AllLocked(plan.id()))
                        .and(owner.equals(leader()) ? secretsForLeader() : List.of());
            case SwapEvent.Observed observed ->
                onObserved(ObservedLocks.of(plan, observed.readings()), observed.now(), machine);
            case SwapEvent.Revealed revealed -> ClaimingState.ifComplete(plan, revealed.secrets(), this);
            case SwapEvent.Excused excused ->
                SwapTransition.to(new ReleasingState(plan, window.excusing(excused.seats()), released));
        };
    }

    private SwapTransition onHeard(SwapEvent.MessageReceived heard, SwapStateMachine machine) {
        return switch (heard.message()) {
            case MessageToCoordinator.Release release ->
                released.take(
                        release,
                        heard,
                        this,
                        more -> new ReleasingState(plan, windowAfter(more, heard.now(), machine), more).advance());
            case MessageToCoordinator.Sign sign -> SwapTransition.to(this);
            case MessageToCoordinator.GiveUp giveUp -> AbortingState.begin(plan, giveUp, heard, Instant.EPOCH, machine);
            case MessageToCoordinator.Decline decline ->
                AbortingState.begin(plan, AbortCause.declined(decline), Instant.EPOCH);
            case MessageToCoordinator.Accept repeated -> SwapTransition.to(this);
        };
    }

    /** The leader's time begins when it has the other secrets, or a follower could use it all up. */
    private StepDeadline windowAfter(ReleasedSecrets more, Instant now, SwapStateMachine machine) {
        return more.missingFollowers(proposal()).isEmpty()
                ? window.next(machine.windows().release(), now, proposal())
                : window;
    }

    private SwapTransition onObserved(ObservedLocks locks, Instant now, SwapStateMachine machine) {
        if (locks.any(ObservedLocks.Lock::isClaimed)) {
            return ClaimingState.awaitSecrets(this, plan, locks);
        }
        if (window.isOpen(now)) {
            return SwapTransition.to(this);
        }
        List<Integer> absent = awaited();
        String evidence = (absent.contains(proposal().leader())
                        ? "it was sent every other secret at "
                        : "it was told that every leg is locked at ")
                + window.since() + ", and its secret had not come by " + window.until();
        // A seat is right to keep its secret if a lock was undone, or if a stalled chain may be hiding a lock from it.
        Instant stale = now.minus(machine.network().oldestHead());
        boolean couldRelease = !window.wasCutShort(proposal())
                && locks.every(lock -> lock.seen().isFinallyLocked()
                        && !lock.seen().latestTime().isBefore(stale));
        Stream<NoShow> suspects = couldRelease
                ? absent.stream().map(seat -> new NoShow(seat, NoShow.Duty.RELEASE, evidence))
                : Stream.empty();
        return AbortingState.begin(
                plan, AbortCause.late(absent, NoShow.Duty.RELEASE, window.uphold(suspects, now)), Instant.EPOCH);
    }

    /** The leader's turn comes after every follower's. */
    @Override
    public List<Integer> awaited() {
        List<Integer> followers = released.missingFollowers(proposal());
        return followers.isEmpty() ? List.of(proposal().leader()) : followers;
    }

    private SwapTransition advance() {
        return released.bySeat().size() == proposal().seats().size()
                ? ClaimingState.ifComplete(plan, released.secrets(), this)
                : SwapTransition.to(this).and(secretsForLeader());
    }

    private List<SwapEffect> secretsForLeader() {
        return released.missingFollowers(proposal()).isEmpty()
                ? List.of(new SwapEffect.Send(leader(), new MessageToAgent.Secrets(plan.id(), released.secrets())))
                : List.of();
    }

    private Address leader() {
        return proposal().seats().get(proposal().leader()).owner();
    }
}
