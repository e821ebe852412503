package dev.kula.matching;

import java.math.BigInteger;

/** One transfer of {@code amount} base units of one asset, between the offers with the ids given. */
public record Leg(String from, String to, String asset, BigInteger amount) {
    /** A relay leg needs no lock: it joins two offers of one owner into one seat. */
    public boolean isRelay() {
        return Asset.isRelay(asset);
    }
}
