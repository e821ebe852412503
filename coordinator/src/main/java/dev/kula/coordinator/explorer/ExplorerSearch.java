package dev.kula.coordinator.explorer;

import dev.kula.coordinator.store.IdPrefixQuery;
import dev.kula.coordinator.store.Storage;
import dev.kula.protocol.crypto.Bytes32;
import java.util.List;

/** Looks up a 32-byte id: it finds an offer, or the swaps with that id, lock, transaction or hashlock. */
public record ExplorerSearch(Storage storage) {

    /** One transaction can close the locks of several swaps. */
    public record Found(List<Bytes32> offers, List<Bytes32> swaps) {}

    public List<IdPrefixQuery.Match> startingWith(String prefix) {
        return storage.idPrefixes().everything(prefix);
    }

    public Found find(Bytes32 id) {
        if (storage.offers().find(id).isPresent()) {
            return new Found(List.of(id), List.of());
        }
        return new Found(List.of(), storage.recentActivity().swapsWith(id));
    }
}
