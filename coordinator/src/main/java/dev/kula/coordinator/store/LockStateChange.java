package dev.kula.coordinator.store;

import dev.kula.chain.SourceTransaction;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockState;

/** A transaction that put a lock in a state. */
public record LockStateChange(Bytes32 lock, LockState state, SourceTransaction origin) {}
