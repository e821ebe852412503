package dev.kula.coordinator.swap;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.message.ToAgent;
import dev.kula.protocol.message.ToCoordinator;
import dev.kula.protocol.swap.Proposal;
import dev.kula.protocol.swap.Seat;
import java.util.List;
import java.util.stream.Stream;

/** The state after an event, and what to do about it, in order. */
public record Step(SwapState state, List<Effect> effects) {

    public Step {
        effects = List.copyOf(effects);
    }

    static Step to(SwapState state) {
        return new Step(state, List.of());
    }

    Step and(List<? extends Effect> more) {
        return new Step(state, Stream.concat(effects.stream(), more.stream()).toList());
    }

    Step tell(Address owner, ToAgent message) {
        return and(List.of(new Effect.Send(owner, message)));
    }

    Step tellEveryone(ToAgent message) {
        return and(ownersOf(state.proposal().seats().stream())
                .map(owner -> new Effect.Send(owner, message))
                .toList());
    }

    Step refuse(SwapEvent.Heard heard, String why) {
        ToCoordinator.FromSeat message = heard.message();
        return tell(
                heard.owner(), new ToAgent.Problem("swap " + message.swap() + ", seat " + message.seat() + ": " + why));
    }

    /** Tells everyone that the swap is off, and benches those who held it up. */
    Step announce(Cause cause) {
        Proposal proposal = state.proposal();
        return and(ownersOf(cause.seats().stream().map(proposal.seats()::get))
                        .map(Effect.SitOut::new)
                        .toList())
                .tellEveryone(new ToAgent.Abort(proposal.id(), cause.reason()));
    }

    private static Stream<Address> ownersOf(Stream<Seat> seats) {
        return seats.map(Seat::owner).distinct();
    }
}
