package dev.kula.coordinator.store;

import dev.kula.protocol.crypto.Address;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which part of a list to read. A null filter lets everything through, and cursor 0 is the start.
 *
 * @param assets only the rows that name all of these assets
 */
public record PageRequest(
        @Nullable Address owner,
        @Nullable String state,
        List<AssetFilter> assets,
        boolean newestFirst,
        long cursor,
        int limit) {
    /** Oldest first, and of any asset. */
    public PageRequest(@Nullable Address owner, @Nullable String state, long cursor, int limit) {
        this(owner, state, List.of(), false, cursor, limit);
    }
}
