package dev.kula.protocol.swap;

import dev.kula.protocol.Require;
import dev.kula.protocol.asset.Asset;
import dev.kula.protocol.asset.RelayAsset;
import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Bytes32;
import java.math.BigInteger;

/** One transfer of one asset from one offer to another, each named by its id. */
public record Leg(Bytes32 from, Bytes32 to, Asset asset, BigInteger amount) {
    static final String TYPE = "Leg(bytes32 from,bytes32 to,string asset,uint256 amount)";
    private static final Bytes32 TYPE_HASH = Bytes32.keccak256(TYPE);

    public Leg {
        Require.positive(amount, "a leg's amount");
    }

    public boolean isRelay() {
        return asset instanceof RelayAsset;
    }

    Bytes32 structHash() {
        return AbiEncoder.struct(TYPE_HASH)
                .add(from)
                .add(to)
                .add(asset.toString())
                .add(amount)
                .hash();
    }
}
