package dev.kula.coordinator.market;

import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import java.math.BigInteger;

/** Base units of an asset, under the field names that the API uses. */
public record AssetAmount(ChainAsset asset, BigInteger amount) {
    public static AssetAmount of(Amount amount) {
        return new AssetAmount(amount.asset(), amount.units());
    }

    Amount toAmount() {
        return new Amount(asset, amount);
    }
}
