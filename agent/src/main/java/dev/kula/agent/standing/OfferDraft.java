package dev.kula.agent.standing;

import dev.kula.protocol.asset.Asset;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.OfferLine;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What to offer now. It keeps the items that have nothing left to move, so that a change of price can be told from one of size.
 *
 * @param goodUntil when the first price behind it goes stale, which no offer may outlast
 */
public record OfferDraft(List<Item> give, List<Item> want, Instant goodUntil) {
    /**
     * A line to be.
     *
     * @param max in base units, and 0 or less for none
     * @param worth of one base unit, in a unit that the draft's items share
     */
    public record Item(ChainAsset asset, BigInteger max, BigDecimal worth, BigInteger weight) {
        public static Item of(ChainAsset asset, BigInteger max, BigDecimal worth) {
            return new Item(asset, max, worth, BigInteger.ONE);
        }

        boolean isOpen() {
            return max.signum() > 0;
        }
    }

    public OfferDraft {
        give = List.copyOf(give);
        want = List.copyOf(want);
    }

    public boolean isEmpty() {
        return give.stream().noneMatch(Item::isOpen) || want.stream().noneMatch(Item::isOpen);
    }

    public List<OfferLine> giveLines() {
        return lines(give);
    }

    public List<OfferLine> wantLines() {
        return lines(want);
    }

    /** Every worth moves by one power of ten until all are whole, so no rate is rounded. */
    private List<OfferLine> lines(List<Item> side) {
        int scale = Stream.concat(give.stream(), want.stream())
                .mapToInt(item -> item.worth().stripTrailingZeros().scale())
                .max()
                .orElse(0);
        return side.stream()
                .filter(Item::isOpen)
                .map(item -> new OfferLine(
                        item.asset(),
                        BigInteger.ZERO,
                        item.max(),
                        item.worth().scaleByPowerOfTen(scale).toBigIntegerExact(),
                        item.weight()))
                .toList();
    }

    /** Whether it would still trade each of the offer's assets the same way round, at the very same rates. */
    boolean hasTheRatesOf(Offer offer) {
        Map<Asset, BigDecimal> given = worths(give);
        Map<Asset, BigDecimal> wanted = worths(want);
        OfferLine first = offer.give().getFirst();
        BigDecimal ours = given.get(first.asset());
        BiPredicate<OfferLine, Map<Asset, BigDecimal>> agrees = (line, side) -> {
            BigDecimal worth = side.get(line.asset());
            return ours != null
                    && worth != null
                    && worth.multiply(new BigDecimal(first.worth()))
                                    .compareTo(ours.multiply(new BigDecimal(line.worth())))
                            == 0;
        };
        return offer.give().stream().allMatch(line -> agrees.test(line, given))
                && offer.want().stream().allMatch(line -> agrees.test(line, wanted));
    }

    /** Whether it asks for just what is left of the offer, with the same weights. */
    boolean hasTheSizesOf(Offer offer, OfferFill filled) {
        return sizes(giveLines(), Map.of()).equals(sizes(offer.give(), filled.given()))
                && sizes(wantLines(), Map.of()).equals(sizes(offer.want(), filled.received()));
    }

    private static Map<Asset, BigDecimal> worths(List<Item> side) {
        return side.stream().collect(Collectors.toMap(Item::asset, Item::worth));
    }

    private static Map<Asset, List<BigInteger>> sizes(List<OfferLine> lines, Map<Asset, BigInteger> moved) {
        Map<Asset, List<BigInteger>> sizes = new HashMap<>();
        for (OfferLine line : lines) {
            BigInteger left = line.max().equals(OfferLine.UNLIMITED)
                    ? line.max()
                    : line.max().subtract(moved.getOrDefault(line.asset(), BigInteger.ZERO));
            if (left.signum() > 0) {
                sizes.put(line.asset(), List.of(left, line.weight()));
            }
        }
        return sizes;
    }
}
