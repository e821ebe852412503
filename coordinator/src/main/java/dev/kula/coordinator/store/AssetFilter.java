package dev.kula.coordinator.store;

import dev.kula.protocol.asset.ChainAsset;

/** Selects one asset, or every token of a collection. */
public record AssetFilter(ChainAsset asset, boolean wholeCollection) {

    /** Reads a CAIP-19 id. One that lacks its token id names the collection. */
    public static AssetFilter parse(String id) {
        boolean collection = id.matches(".*/erc(721|1155):[^/]*");
        return new AssetFilter(ChainAsset.parse(collection ? id + "/0" : id), collection);
    }

    public boolean matches(ChainAsset other) {
        return wholeCollection
                ? other.contract().equals(asset.contract())
                        && other.chain().equals(asset.chain())
                        && other.kind() == asset.kind()
                : other.equals(asset);
    }

    /** A pattern for SQL's LIKE that finds the asset in stored JSON. An id holds none of LIKE's wildcards. */
    String jsonPattern() {
        return "%\"asset\":\"" + (wholeCollection ? asset.type() + "/" : asset + "\"") + "%";
    }
}
