package dev.kula.coordinator.swap;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.message.MessageToCoordinator;
import java.time.Instant;
import java.util.List;

/** Something that happens to a swap. Any event may come twice. */
public sealed interface SwapEvent {

    /** An owner, proven by its connection, speaks for a seat. */
    record MessageReceived(Address owner, MessageToCoordinator.FromSeat message, Instant now) implements SwapEvent {}

    /** An owner's agent has connected, and may have missed anything. */
    record AgentConnected(Address owner) implements SwapEvent {}

    /**
     * What the coordinator's own nodes show. Windows run out, and claims and refunds fall due, only with this event:
     * send it after each change of state, on each new block, and as time passes.
     */
    record Observed(LockReadings readings, Instant now) implements SwapEvent {}

    /** Secrets from the log of a claim. */
    record Revealed(List<Secret> secrets) implements SwapEvent {}

    /**
     * The silence of these seats proves nothing: their offers have closed, or the coordinator was not there to hear them.
     * Send it for every seat after a restart or a stall.
     */
    record Excused(List<Integer> seats) implements SwapEvent {}
}
