package dev.kula.coordinator.swap;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.message.ToAgent;
import dev.kula.protocol.message.ToCoordinator;
import dev.kula.protocol.network.Network;
import dev.kula.protocol.swap.Proposal;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** {@code (state, event) -> (state, effects)}, with no clock, randomness or I/O of its own. */
public record SwapMachine(Network network, Windows windows) {

    public Step propose(Proposal proposal, Instant now) {
        return Step.to(new Accepting(proposal, Window.first(windows.accept(), now, proposal), List.of()))
                .tellEveryone(new ToAgent.Propose(proposal));
    }

    public Step step(SwapState state, SwapEvent event) {
        if (event instanceof SwapEvent.Heard heard
                && !state.proposal()
                        .seatsOf(heard.owner())
                        .contains(heard.message().seat())) {
            return Step.to(state).refuse(heard, "the seat is not " + heard.owner() + "'s");
        }
        if (event instanceof SwapEvent.Greeted(Address owner)
                && state.proposal().seatsOf(owner).isEmpty()) {
            return Step.to(state);
        }
        return switch (state) {
            case Accepting accepting -> accepting.on(event, this);
            case Locking locking -> locking.on(event, this);
            case Releasing releasing -> releasing.on(event, this);
            case Claiming claiming -> claiming.on(event);
            case Aborting aborting -> aborting.on(event, this);
            case Watching watching -> watching.on(event, this);
            case Ended ended -> ended.on(event);
        };
    }

    /**
     * What to say to a seat of a swap that cannot settle, or that nobody here knows. One that declines or gives up knows
     * already, and would answer an abort by giving up again.
     */
    public static Optional<ToAgent> answerWhenOff(ToCoordinator.FromSeat message, String reason) {
        return message instanceof ToCoordinator.Accept || message instanceof ToCoordinator.Release
                ? Optional.of(new ToAgent.Abort(message.swap(), reason))
                : Optional.empty();
    }
}
