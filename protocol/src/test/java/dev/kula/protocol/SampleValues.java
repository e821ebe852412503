package dev.kula.protocol;

import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.asset.RelayAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferLine;
import dev.kula.protocol.swap.DeadlineLadder;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Proposal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Seeded values for tests. */
public final class SampleValues {
    public static final ChainId CHAIN = new ChainId(31337);
    public static final ChainAsset ETH = ChainAsset.nativeOf(CHAIN);
    public static final ChainAsset USDC =
            ChainAsset.erc20(CHAIN, Address.parse("0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed"));
    public static final Instant NOW = Instant.ofEpochSecond(1_800_000_000);
    public static final Duration DELTA = Duration.ofSeconds(30);
    public static final Bytes32 MARKET = id("market");

    private SampleValues() {}

    public static Bytes32 id(String name) {
        return Bytes32.keccak256(name);
    }

    public static Signer key(String name) {
        return Signer.random(new Random(name.hashCode()));
    }

    public static BigInteger n(long number) {
        return BigInteger.valueOf(number);
    }

    public static Offer offer(List<OfferLine> give, List<OfferLine> want, long minWorth, BigInteger maxWorth) {
        return new Offer(
                MARKET,
                key("A").address(),
                give,
                want,
                n(minWorth),
                maxWorth,
                List.of(),
                0,
                NOW,
                DELTA,
                Duration.ofHours(1),
                id("salt"));
    }

    /** Up to 10 ETH, at 3 USDC each. */
    public static Offer offer() {
        return offer(
                List.of(OfferLine.of(ETH, n(10), n(3))),
                List.of(OfferLine.of(USDC, OfferLine.UNLIMITED, n(1))),
                0,
                OfferLine.UNLIMITED);
    }

    /** Legs like "a>b", or "a%b" for a relay. An offer's owner is its first letter. */
    public static Proposal proposal(String leader, String... legs) {
        Map<Bytes32, Address> owners = new HashMap<>();
        List<Leg> parsed = new ArrayList<>();
        for (String leg : legs) {
            String[] ends = leg.split("[>%]", -1);
            Arrays.stream(ends)
                    .forEach(offer ->
                            owners.put(id(offer), key(offer.substring(0, 1)).address()));
            parsed.add(new Leg(id(ends[0]), id(ends[1]), leg.contains("%") ? new RelayAsset("%r") : ETH, n(1)));
        }
        return new DeadlineLadder(NOW, DELTA).propose(MARKET, id("salt"), parsed, id(leader), owners::get);
    }
}
