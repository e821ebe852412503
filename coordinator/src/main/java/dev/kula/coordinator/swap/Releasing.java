package dev.kula.coordinator.swap;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.message.ToAgent;
import dev.kula.protocol.message.ToCoordinator;
import dev.kula.protocol.swap.Plan;
import java.time.Instant;
import java.util.List;

/** Every leg is finally locked. The followers release, and then the leader. */
public record Releasing(Plan plan, Instant until, Released released) implements SwapState {

    static Step begin(Plan plan, Instant until, Released released) {
        Step onward = new Releasing(plan, until, released).advance();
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
            case SwapEvent.Observed observed -> onObserved(Locks.of(plan, observed.readings()), observed.now());
            case SwapEvent.Revealed revealed -> Claiming.ifComplete(plan, revealed.secrets(), this);
        };
    }

    private Step onHeard(SwapEvent.Heard heard, SwapMachine machine) {
        return switch (heard.message()) {
            case ToCoordinator.Release release ->
                released.take(release, heard, this, more -> new Releasing(plan, until, more).advance());
            case ToCoordinator.GiveUp giveUp -> Aborting.begin(plan, giveUp, heard, Instant.EPOCH, machine);
            case ToCoordinator.Decline decline -> Aborting.begin(plan, Cause.declined(decline), Instant.EPOCH);
            case ToCoordinator.Accept repeated -> Step.to(this);
        };
    }

    private Step onObserved(Locks locks, Instant now) {
        if (locks.any(Locks.Lock::isClaimed)) {
            return Claiming.awaitSecrets(this, plan, locks);
        }
        if (now.isBefore(until)) {
            return Step.to(this);
        }
        List<Integer> followers = released.missingFollowers(proposal());
        List<Integer> absent = followers.isEmpty() ? List.of(proposal().leader()) : followers;
        return Aborting.begin(plan, Cause.late(absent, "release"), Instant.EPOCH);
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
