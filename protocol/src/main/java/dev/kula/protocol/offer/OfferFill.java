package dev.kula.protocol.offer;

import dev.kula.protocol.asset.Asset;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The base units of each asset that an offer gives and receives, in one swap or in many. */
public record OfferFill(Map<Asset, BigInteger> given, Map<Asset, BigInteger> received) {
    public static final OfferFill NONE = new OfferFill(Map.of(), Map.of());

    public OfferFill {
        given = Map.copyOf(given);
        received = Map.copyOf(received);
    }

    public OfferFill plus(OfferFill other) {
        return new OfferFill(sum(given, other.given), sum(received, other.received));
    }

    public BigInteger givenOf(Asset asset) {
        return given.getOrDefault(asset, BigInteger.ZERO);
    }

    public BigInteger receivedOf(Asset asset) {
        return received.getOrDefault(asset, BigInteger.ZERO);
    }

    public BigInteger worthGiven(Offer offer) {
        return worth(offer.give(), given);
    }

    public BigInteger worthReceived(Offer offer) {
        return worth(offer.want(), received);
    }

    /** By how many percent the worth received exceeds the worth given, to four places; empty if none was given. */
    public Optional<BigDecimal> improvement(Offer offer) {
        BigInteger paid = worthGiven(offer);
        return paid.signum() == 0
                ? Optional.empty()
                : Optional.of(new BigDecimal(worthReceived(offer).subtract(paid))
                        .movePointRight(2)
                        .divide(new BigDecimal(paid), 4, RoundingMode.DOWN)
                        .stripTrailingZeros());
    }

    /** Whether this fill leaves the offer nothing more to give or to receive. */
    public boolean exhausts(Offer offer) {
        return offer.give().stream().allMatch(line -> givenOf(line.asset()).compareTo(line.max()) >= 0)
                || offer.want().stream()
                        .allMatch(line -> receivedOf(line.asset()).compareTo(line.max()) >= 0)
                || (!offer.maxWorth().equals(OfferLine.UNLIMITED)
                        && worthGiven(offer).compareTo(offer.maxWorth()) >= 0);
    }

    private static BigInteger worth(List<OfferLine> lines, Map<Asset, BigInteger> amounts) {
        return lines.stream()
                .map(line -> line.worth().multiply(amounts.getOrDefault(line.asset(), BigInteger.ZERO)))
                .reduce(BigInteger.ZERO, BigInteger::add);
    }

    private static Map<Asset, BigInteger> sum(Map<Asset, BigInteger> first, Map<Asset, BigInteger> second) {
        Map<Asset, BigInteger> total = new HashMap<>(first);
        second.forEach((asset, units) -> total.merge(asset, units, BigInteger::add));
        return total;
    }
}
