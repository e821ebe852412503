package dev.kula.coordinator.store;

import dev.kula.protocol.crypto.Address;
import org.jspecify.annotations.Nullable;

/** Which part of a list to read. A null filter lets everything through, and cursor 0 is the start. */
public record PageRequest(@Nullable Address owner, @Nullable String state, long cursor, int limit) {}
