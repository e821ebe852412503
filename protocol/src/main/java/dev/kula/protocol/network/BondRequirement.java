package dev.kula.protocol.network;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * The bond that a coordinator asks of crossing seats, which can keep the others' funds locked by walking away.
 *
 * @param asset bonds in any other asset do not count
 * @param share the bond needed for each unit of value that an owner can hold up
 * @param unpricedLeg what a leg with no reference price is taken to be worth, in whole tokens of the bond's asset
 * @param margin how long a bond must last after the last deadline of a swap
 */
@JsonIgnoreProperties(ignoreUnknown = true)
public record BondRequirement(ChainAsset asset, BigDecimal share, BigDecimal unpricedLeg, Duration margin) {
    public BondRequirement {
        Require.that(!asset.kind().hasTokenId(), "a bond is in ether or an ERC-20");
        Require.that(share.signum() > 0, "the bond's share must be above 0");
        Require.that(unpricedLeg.signum() > 0, "the worth of an unpriced leg must be above 0");
        Require.wholeSeconds(margin, "the bond's margin");
    }

    /** Checks that the network has the asset's chain, and a price by which to turn values into the asset. */
    public void requireFits(NetworkConfig network) {
        Require.that(network.chain(asset.chain()).isPresent(), "the network has no chain " + asset.chain());
        AssetListing listing = network.catalog().describe(asset);
        Require.that(
                priceOf(listing).isPresent(),
                "the network file gives no price for " + listing.symbol() + ", so a bond in it cannot be valued");
    }

    /** The bond, in base units, that an owner needs in order to hold up these legs. */
    public BigInteger neededFor(List<Amount> legs, AssetCatalog catalog) {
        AssetListing bonded = catalog.describe(asset);
        BigDecimal bondPrice = priceOf(bonded).orElseThrow();
        BigDecimal value = BigDecimal.ZERO;
        for (Amount leg : legs) {
            value = value.add(priceOf(catalog.describe(leg.asset()))
                    .map(price -> price.multiply(catalog.wholeTokens(leg)))
                    .orElseGet(() -> bondPrice.multiply(unpricedLeg)));
        }
        return value.multiply(share)
                .movePointRight(bonded.decimals())
                .divide(bondPrice, 0, RoundingMode.CEILING)
                .toBigIntegerExact();
    }

    private static Optional<BigDecimal> priceOf(AssetListing listing) {
        return Optional.ofNullable(listing.price()).filter(price -> price.signum() > 0);
    }
}
