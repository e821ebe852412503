package dev.kula.protocol.asset;

import com.fasterxml.jackson.annotation.JsonCreator;

/** What an offer gives or wants. Its {@code toString} is its id, in the canonical form that is signed. */
public sealed interface Asset permits ChainAsset, RelayAsset {
    @JsonCreator
    static Asset parse(String id) {
        return id.startsWith("%") ? new RelayAsset(id) : ChainAsset.parse(id);
    }
}
