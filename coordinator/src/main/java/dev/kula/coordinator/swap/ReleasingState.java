package dev.kula.coordinator.swap;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.swap.Plan;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Every leg is finally locked. The crossing followers release, and then the leader. */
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
            case SwapEvent.LockTried late -> SwapTransition.to(this);
            case SwapEvent.Mislabelled(LockTerms lock, Instant now) ->
                AbortingState.begin(plan, AbortCause.mislabelled(plan, lock), Instant.EPOCH, review(now));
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
            case MessageToCoordinator.GiveUp giveUp -> onBackingOut(heard, machine);
            case MessageToCoordinator.Decline decline -> onBackingOut(heard, machine);
            case MessageToCoordinator.Accept repeated -> SwapTransition.to(this);
        };
    }

    /** The swap needs nothing more of an inner seat, so it cannot call it off. */
    private SwapTransition onBackingOut(SwapEvent.MessageReceived heard, SwapStateMachine machine) {
        return proposal().isInner(heard.message().seat())
                ? SwapTransition.to(this)
                : AbortingState.afterBackingOut(plan, heard, Instant.EPOCH, review(heard.now()), machine);
    }

    private AbortReview review(Instant now) {
        return AbortReview.of(plan, window, now, null);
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
        if (window.isOpen(now) && !StepTimeouts.isRunningOut(proposal(), now, machine.network())) {
            return SwapTransition.to(this);
        }
        List<NoShow> noShows = window.uphold(withholders(locks, now, machine.network()), now);
        // With evidence, abort before the other seats give up. Otherwise a seat could avoid blame by locking late.
        return window.isOpen(now) && noShows.isEmpty()
                ? SwapTransition.to(this)
                : AbortingState.begin(
                        plan, AbortCause.late(awaited(), NoShow.Duty.RELEASE, noShows), Instant.EPOCH, review(now));
    }

    private Stream<NoShow> withholders(ObservedLocks locks, Instant now, NetworkConfig network) {
        // A seat is right to keep its secret if a lock was undone, or if a stalled chain may be hiding a lock from it.
        if (!locks.every(lock -> lock.seen().isFinallyLocked())
                || !locks.seatsOnStalledChains(now, network).isEmpty()) {
            return Stream.empty();
        }
        // A window that the deadlines cut short still counts if it allowed for a lagging node twice over.
        boolean hadTime = window.wasCutShort(proposal())
                ? !now.isBefore(window.since().plus(network.oldestHead().multipliedBy(2)))
                : !window.isOpen(now);
        String evidence = (awaited().contains(proposal().leader())
                        ? "it was sent every other secret at "
                        : "it was told that every leg is locked at ")
                + window.since() + ", and its secret had not come by "
                + Collections.min(List.of(window.until(), now.truncatedTo(ChronoUnit.SECONDS)));
        return awaited().stream()
                .filter(seat -> hadTime || window.overdue().contains(seat))
                .map(seat -> new NoShow(seat, NoShow.Duty.RELEASE, evidence));
    }

    /** The leader's turn comes after every follower's. */
    @Override
    public List<Integer> awaited() {
        List<Integer> followers = released.missingFollowers(proposal());
        return followers.isEmpty() ? List.of(proposal().leader()) : followers;
    }

    private SwapTransition advance() {
        return released.bySeat().size() == proposal().crossingSeats().size()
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
