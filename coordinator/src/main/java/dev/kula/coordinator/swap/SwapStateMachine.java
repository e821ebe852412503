package dev.kula.coordinator.swap;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Maps a swap's state and an event to a new state and effects. It has no clock, randomness or I/O of its own. */
public record SwapStateMachine(NetworkConfig network, StepTimeouts windows) {

    public SwapTransition propose(Proposal proposal, Instant now) {
        return SwapTransition.to(
                        new AcceptingState(proposal, StepDeadline.first(windows.accept(), now, proposal), List.of()))
                .tellEveryone(new MessageToAgent.Propose(proposal));
    }

    public SwapTransition step(SwapState state, SwapEvent event) {
        if (event instanceof SwapEvent.MessageReceived heard
                && !state.proposal()
                        .seatsOf(heard.owner())
                        .contains(heard.message().seat())) {
            return SwapTransition.to(state).refuse(heard, "the seat is not " + heard.owner() + "'s");
        }
        if (event instanceof SwapEvent.OwnerConnected(Address owner)
                && state.proposal().seatsOf(owner).isEmpty()) {
            return SwapTransition.to(state);
        }
        SwapTransition step = switch (state) {
            case AcceptingState accepting -> accepting.on(event, this);
            case LockingState locking -> locking.on(event, this);
            case ReleasingState releasing -> releasing.on(event, this);
            case ClaimingState claiming -> claiming.on(event);
            case AbortingState aborting -> aborting.on(event, this);
            case WatchingLateLocksState watching -> watching.on(event, this);
            case EndedState ended -> ended.on(event);
        };
        Plan plan = state.plan();
        return event instanceof SwapEvent.Observed observed
                        && plan != null
                        && plan.proposal().joint() != null
                ? step.and(ObservedLocks.of(plan, observed.readings()).payoutsToCheck())
                : step;
    }

    /**
     * The reply to a seat of a swap that cannot settle or is unknown. A seat that declines or gives up gets none: it
     * already knows, and would answer an abort by giving up again.
     */
    public static Optional<MessageToAgent> answerWhenOff(MessageToCoordinator.FromSeat message, String reason) {
        return message instanceof MessageToCoordinator.Accept
                        || message instanceof MessageToCoordinator.Sign
                        || message instanceof MessageToCoordinator.Release
                ? Optional.of(new MessageToAgent.Abort(message.swap(), reason))
                : Optional.empty();
    }
}
