package dev.kula.protocol.offer;

import dev.kula.protocol.Require;
import dev.kula.protocol.asset.Asset;
import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * What one owner will give and wants in return: any mix of its give lines for any mix of its want lines.
 *
 * @param minWorth the least worth given in any one swap
 * @param maxWorth the most worth given over the offer's life, or {@link OfferLine#UNLIMITED}
 * @param counterparties the owners it deals with; empty for anyone
 * @param priority orders this owner's own offers, higher first; it says nothing about other owners'
 * @param reactionTime the least time between deadlines that the owner accepts
 * @param maxLockup the longest that the owner lets its funds stay locked
 */
public record Offer(
        Bytes32 market,
        Address owner,
        List<OfferLine> give,
        List<OfferLine> want,
        BigInteger minWorth,
        BigInteger maxWorth,
        List<Address> counterparties,
        int priority,
        Instant expiry,
        Duration reactionTime,
        Duration maxLockup,
        Bytes32 salt) {
    public static final int MOST_LINES = 4096;

    private static final Bytes32 TYPE_HASH = Bytes32.keccak256(
            "Offer(bytes32 market,address owner,Line[] give,Line[] want,uint256 minWorth,uint256 maxWorth,"
                    + "address[] counterparties,uint32 priority,uint64 expiry,uint32 reactionTime,uint32 maxLockup,"
                    + "bytes32 salt)" + OfferLine.TYPE);

    public Offer {
        give = List.copyOf(give);
        want = List.copyOf(want);
        counterparties = List.copyOf(counterparties);
        Require.that(!give.isEmpty() && !want.isEmpty(), "an offer gives something and wants something");
        Require.that(give.size() + want.size() <= MOST_LINES, "an offer has at most 4,096 lines");
        Require.that(namesEachAssetOnce(give, want), "an offer names each asset once, on one side");
        Require.that(give.stream().allMatch(line -> line.weight().equals(BigInteger.ONE)), "a give line has weight 1");
        Require.uint256(minWorth, "minWorth");
        Require.positive(maxWorth, "maxWorth");
        Require.that(minWorth.compareTo(maxWorth) <= 0, "minWorth must not be above maxWorth");
        Require.that(priority >= 0, "priority must not be negative");
        Require.wholeSeconds(expiry, "expiry");
        Require.wholeSeconds(reactionTime, "reactionTime");
        Require.wholeSeconds(maxLockup, "maxLockup");
    }

    private static boolean namesEachAssetOnce(List<OfferLine> give, List<OfferLine> want) {
        Set<Asset> named = new HashSet<>();
        give.forEach(line -> named.add(line.asset()));
        want.forEach(line -> named.add(line.asset()));
        return named.size() == give.size() + want.size();
    }

    /** The EIP-712 digest that the owner signs. It hashes every line, so callers should keep the result. */
    public Bytes32 id() {
        return AbiEncoder.struct(TYPE_HASH)
                .add(market)
                .add(owner)
                .addAll(give, (encoder, line) -> encoder.add(line.structHash()))
                .addAll(want, (encoder, line) -> encoder.add(line.structHash()))
                .add(minWorth)
                .add(maxWorth)
                .addAll(counterparties, AbiEncoder::add)
                .add(priority)
                .add(expiry.getEpochSecond())
                .add(reactionTime.toSeconds())
                .add(maxLockup.toSeconds())
                .add(salt)
                .digest();
    }

    public boolean dealsWith(Address other) {
        return counterparties.isEmpty() || counterparties.contains(other);
    }

    public SignedOffer signedBy(Signer signer) {
        return new SignedOffer(this, signer.sign(id()));
    }
}
