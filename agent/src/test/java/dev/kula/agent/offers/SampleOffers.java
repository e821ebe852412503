package dev.kula.agent.offers;

import dev.kula.agent.seat.SeatFixture;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.Asset;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.network.AssetListing;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferFill;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Offers written as people type them, such as "1 ART#1 + 1 ART#2" or "1 ETH or 3000 USDC". */
final class SampleOffers {
    static final Address MAKER = SeatFixture.KEYS.get(0).address();
    static final Address TAKER = SeatFixture.KEYS.get(1).address();
    static final String UNLISTED = asset("erc20", 4);
    static final AssetCatalog CATALOG = new AssetCatalog(List.of(
            AssetListing.of("ETH", ChainAsset.nativeOf(SeatFixture.CHAIN), 18, BigDecimal.valueOf(3000)),
            new AssetListing("USDC", asset("erc20", 1), 6, BigDecimal.ONE),
            new AssetListing("ART", asset("erc721", 2), 0, null),
            new AssetListing("SHARE", asset("erc1155", 3) + "/1", 0, null)));

    private SampleOffers() {}

    static Offer offer(String give, String want) {
        return offer(OfferTerms.of(side(give), side(want), Map.of(), Map.of()));
    }

    static Offer offer(OfferTerms terms) {
        return new Offer(
                SeatFixture.NETWORK.market(),
                MAKER,
                terms.give(),
                terms.want(),
                terms.minWorth(),
                terms.maxWorth(),
                List.of(),
                0,
                SeatFixture.NOW.plusSeconds(60),
                SeatFixture.DELTA,
                Duration.ofHours(1),
                Bytes32.keccak256("salt"));
    }

    static OfferFill fill(String given, String received) {
        return new OfferFill(units(given), units(received));
    }

    static Amount amount(String text) {
        String[] words = text.split(" ", 2);
        ChainAsset asset = CATALOG.resolve(words[1]);
        return new Amount(
                asset,
                new BigDecimal(words[0])
                        .movePointRight(CATALOG.describe(asset).decimals())
                        .toBigIntegerExact());
    }

    static OfferTerms.Side side(String text) {
        return new OfferTerms.Side(
                Stream.of(text.split(" \\+ | or ")).map(SampleOffers::amount).toList(), text.contains("+"));
    }

    private static Map<Asset, BigInteger> units(String text) {
        return side(text).amounts().stream().collect(Collectors.toMap(Amount::asset, Amount::units));
    }

    private static String asset(String kind, int digit) {
        return SeatFixture.CHAIN + "/" + kind + ":0x" + String.valueOf(digit).repeat(40);
    }
}
