package dev.kula.matching.amounts;

import dev.kula.matching.Asset;
import java.math.BigInteger;

/**
 * Everything that limits one leg of a ring.
 *
 * @param least at least 1
 * @param rate how much of this leg its giver will pay for the leg before it
 */
record LegLimits(Asset asset, BigInteger least, BigInteger most, ExchangeRate rate) {
    boolean isRelay() {
        return Asset.isRelay(asset.name());
    }
}
