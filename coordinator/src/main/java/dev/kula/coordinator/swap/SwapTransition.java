package dev.kula.coordinator.swap;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.swap.Proposal;
import dev.kula.protocol.swap.Seat;
import java.util.List;
import java.util.stream.Stream;

/** The state after an event, and what to do about it, in order. */
public record SwapTransition(SwapState state, List<SwapEffect> effects) {

    public SwapTransition {
        effects = List.copyOf(effects);
    }

    static SwapTransition to(SwapState state) {
        return new SwapTransition(state, List.of());
    }

    SwapTransition and(List<? extends SwapEffect> more) {
        return new SwapTransition(
                state, Stream.concat(effects.stream(), more.stream()).toList());
    }

    SwapTransition tell(Address owner, MessageToAgent message) {
        return and(List.of(new SwapEffect.Send(owner, message)));
    }

    SwapTransition tellEveryone(MessageToAgent message) {
        return and(ownersOf(state.proposal().seats().stream())
                .map(owner -> new SwapEffect.Send(owner, message))
                .toList());
    }

    SwapTransition refuse(SwapEvent.MessageReceived heard, String why) {
        MessageToCoordinator.FromSeat message = heard.message();
        return tell(
                heard.owner(),
                new MessageToAgent.Problem("swap " + message.swap() + ", seat " + message.seat() + ": " + why));
    }

    /** Tells everyone that the swap is off, and suspends the owners who held it up. */
    SwapTransition announce(AbortCause cause) {
        Proposal proposal = state.proposal();
        return and(ownersOf(cause.seats().stream().map(proposal.seats()::get))
                        .map(owner -> new SwapEffect.SuspendOwner(owner, cause.reason()))
                        .toList())
                .tellEveryone(new MessageToAgent.Abort(proposal.id(), cause.reason()));
    }

    private static Stream<Address> ownersOf(Stream<Seat> seats) {
        return seats.map(Seat::owner).distinct();
    }
}
