package dev.kula.coordinator.book;

import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;

/** Identifies one owner's balance of one asset, which all that owner's offers share. */
public record OwnerAssetKey(Address owner, ChainAsset asset) {}
