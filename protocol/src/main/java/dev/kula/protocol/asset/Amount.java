package dev.kula.protocol.asset;

import dev.kula.protocol.Require;
import java.math.BigInteger;

/** So many base units of an asset. */
public record Amount(ChainAsset asset, BigInteger units) {
    public Amount {
        Require.uint256(units, "an amount");
    }
}
