package dev.kula.coordinator.swap;

import dev.kula.chain.JointLockTrial;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.message.MessageToCoordinator;
import java.time.Instant;
import java.util.List;

/** Something that happens to a swap. Any event may come twice. */
public sealed interface SwapEvent {

    /** An authenticated owner sent a message for one of its seats. */
    record MessageReceived(Address owner, MessageToCoordinator.FromSeat message, Instant now) implements SwapEvent {}

    /** An owner's agent has connected, and may have missed any earlier message. */
    record OwnerConnected(Address owner) implements SwapEvent {}

    /**
     * What the coordinator's own nodes show. Only this event triggers timeouts, claims and refunds, so send it after
     * each change of state, on each new block, and as time passes.
     */
    record Observed(LockReadings readings, Instant now) implements SwapEvent {}

    /** What a trial of a fully signed joint lock showed. */
    record LockTried(Bytes32 lock, JointLockTrial trial, Instant now) implements SwapEvent {}

    /**
     * The log of this lock names another swap, so its recipient is right not to count it. Send it before any reading
     * that shows the lock.
     */
    record Mislabelled(LockTerms lock, Instant now) implements SwapEvent {}

    /** Secrets from the log of a claim. */
    record Revealed(List<Secret> secrets) implements SwapEvent {}

    /**
     * These seats may not be blamed for silence, because their offers closed before they accepted or the coordinator
     * could not hear them. Send it for every seat after a restart or a stall.
     */
    record Excused(List<Integer> seats) implements SwapEvent {}
}
