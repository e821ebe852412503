package dev.kula.protocol.asset;

import dev.kula.protocol.Require;
import java.math.BigInteger;

/** An amount of an asset, in base units. */
public record Amount(ChainAsset asset, BigInteger units) {
    public Amount {
        Require.uint256(units, "an amount");
    }
}
