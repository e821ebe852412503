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
 * The lines of an offer, before the owner's other terms are added. Lines with nothing left to move are kept, so that a change
 * of price can be told from a change of size.
 *
 * @param goodUntil when the first price behind it goes stale, after which the offer must have expired
 */
public record OfferDraft(List<DraftLine> give, List<DraftLine> want, Instant goodUntil) {
    /**
     * One line of the draft.
     *
     * @param max in base units, and 0 or less for none
     * @param worth of one base unit, in a unit that the draft's lines share
     */
    public record DraftLine(ChainAsset asset, BigInteger max, BigDecimal worth, BigInteger weight) {
        public static DraftLine of(ChainAsset asset, BigInteger max, BigDecimal worth) {
            return new DraftLine(asset, max, worth, BigInteger.ONE);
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
        return give.stream().noneMatch(DraftLine::isOpen) || want.stream().noneMatch(DraftLine::isOpen);
    }

    public List<OfferLine> giveLines() {
        return lines(give);
    }

    public List<OfferLine> wantLines() {
        return lines(want);
    }

    /** Multiplies every worth by the same power of ten, enough to make all of them whole, so that no rate is rounded. */
    private List<OfferLine> lines(List<DraftLine> side) {
        int scale = Stream.concat(give.stream(), want.stream())
                .mapToInt(item -> item.worth().stripTrailingZeros().scale())
                .max()
                .orElse(0);
        return side.stream()
                .filter(DraftLine::isOpen)
                .map(item -> new OfferLine(
                        item.asset(),
                        BigInteger.ZERO,
                        item.max(),
                        item.worth().scaleByPowerOfTen(scale).toBigIntegerExact(),
                        item.weight()))
                .toList();
    }

    /** Whether this draft gives and wants the same assets as the offer does, at exactly the offer's rates. */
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

    /** Whether this draft's sizes are exactly what is left of the offer, with the same weights. */
    boolean hasTheSizesOf(Offer offer, OfferFill filled) {
        return sizes(giveLines(), Map.of()).equals(sizes(offer.give(), filled.given()))
                && sizes(wantLines(), Map.of()).equals(sizes(offer.want(), filled.received()));
    }

    private static Map<Asset, BigDecimal> worths(List<DraftLine> side) {
        return side.stream().collect(Collectors.toMap(DraftLine::asset, DraftLine::worth));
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
