package dev.kula.coordinator.explorer;

import dev.kula.coordinator.store.Storage;
import dev.kula.coordinator.swap.SwapState;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.swap.Plan;
import java.util.List;
import java.util.Optional;

/** Says what 32 bytes stand for: an offer, or the swaps with that id, lock, transaction or hashlock. */
public record Search(Storage storage) {
    /** A hashlock is derived from the plan and not stored, so finding one means reading swaps. */
    private static final int SWAPS_READ_FOR_A_HASHLOCK = 200;

    /** One transaction can close the locks of several swaps. */
    public record Found(List<Bytes32> offers, List<Bytes32> swaps) {}

    public Found find(Bytes32 id) {
        if (storage.offers().find(id).isPresent()) {
            return new Found(List.of(id), List.of());
        }
        List<Bytes32> swaps = storage.overview().swapsWith(id);
        return new Found(List.of(), swaps.isEmpty() ? under(id).stream().toList() : swaps);
    }

    private Optional<Bytes32> under(Bytes32 hashlock) {
        return storage.overview().swaps(SWAPS_READ_FOR_A_HASHLOCK).stream()
                .flatMap(entry -> storage.swaps().find(entry.id()).map(SwapState::plan).stream())
                .filter(plan -> plan.hashlock().equals(hashlock))
                .map(Plan::id)
                .findFirst();
    }
}
