package dev.kula.coordinator.store;

import dev.kula.chain.Origin;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockState;

/** A transaction that put a lock in a state. */
public record LockChange(Bytes32 lock, LockState state, Origin origin) {}
