package dev.kula.cli.demo;

import dev.kula.formats.BadInputException;
import dev.kula.formats.text.DisplayText;
import dev.kula.matching.Give;
import dev.kula.matching.Want;
import dev.kula.protocol.asset.Asset;
import dev.kula.protocol.asset.RelayAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferLine;
import dev.kula.protocol.swap.GasBudget;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Turns a market file's offers into ones that a wallet can sign, with the same limits to the base unit. */
final class MarketToProtocolOfferConverter {
    private static final Duration LIFE = Duration.ofDays(1);

    private final DeployedMarket deployed;
    private final Map<String, RelayAsset> relays = new HashMap<>();
    private final Map<Asset, String> names = new HashMap<>();
    private final Instant expiry = Instant.now().plus(LIFE).truncatedTo(ChronoUnit.SECONDS);

    MarketToProtocolOfferConverter(DeployedMarket deployed) {
        this.deployed = deployed;
        deployed.assets().forEach((name, asset) -> names.put(asset, name));
    }

    /** The file's name for an asset of a translated offer. */
    String nameOf(Asset asset) {
        return Objects.requireNonNull(names.get(asset));
    }

    /** Empty for an offer that could never trade, such as a want list with no wants. */
    Optional<Offer> translate(dev.kula.matching.Offer stated) {
        List<Give> gives = stated.gives().stream()
                .filter(MarketToProtocolOfferConverter::canMove)
                .toList();
        List<Want> wants = stated.wants().stream()
                .filter(MarketToProtocolOfferConverter::canMove)
                .toList();
        Set<String> named = stated.counterparties();
        List<Address> partners = named == null
                ? List.of()
                : named.stream()
                        .filter(deployed.wallets()::containsKey)
                        .sorted()
                        .map(owner -> deployed.wallet(owner).address())
                        .toList();
        if (gives.isEmpty() || wants.isEmpty() || (named != null && partners.isEmpty() && !onlyRelays(gives, wants))) {
            return Optional.empty();
        }
        BigDecimal worthUnit = unit(
                Stream.concat(gives.stream().map(Give::worth), wants.stream().map(Want::worth))
                        .toList());
        BigDecimal weightUnit = unit(wants.stream().map(Want::weight).toList());
        // Any worth given is a whole number of units, so rounding the bounds inward changes nothing.
        BigInteger minWorth = in(worthUnit, stated.minWorth(), RoundingMode.CEILING);
        BigDecimal statedMax = stated.maxWorth();
        BigInteger maxWorth = statedMax == null
                ? OfferLine.UNLIMITED
                : in(worthUnit, statedMax, RoundingMode.FLOOR).min(OfferLine.UNLIMITED.subtract(BigInteger.ONE));
        if (maxWorth.signum() == 0 || minWorth.compareTo(maxWorth) > 0) {
            return Optional.empty();
        }
        return Optional.of(BadInputException.checking(
                "offer " + DisplayText.quoted(stated.id()) + " cannot be signed",
                () -> new Offer(
                        deployed.network().market(),
                        deployed.wallet(stated.owner()).address(),
                        gives.stream()
                                .map(give -> line(give, worthUnit, BigInteger.ONE))
                                .toList(),
                        wants.stream()
                                .map(want ->
                                        line(want, worthUnit, in(weightUnit, want.weight(), RoundingMode.UNNECESSARY)))
                                .toList(),
                        minWorth,
                        maxWorth,
                        partners,
                        Math.clamp(stated.priority(), 0, Integer.MAX_VALUE),
                        expiry,
                        deployed.network().reactionTime(),
                        LIFE,
                        saltOf(stated))));
    }

    /** The salt carries an unlimited gas budget. A market file has no budgets, and the demo must find what {@code kula match} does. */
    private static Bytes32 saltOf(dev.kula.matching.Offer stated) {
        long name = ByteBuffer.wrap(Bytes32.keccak256(stated.id()).toArray()).getLong();
        return GasBudget.UNLIMITED.salt(() -> name);
    }

    private static boolean canMove(dev.kula.matching.Line line) {
        BigInteger max = line.max();
        return max == null || (max.signum() > 0 && line.min().compareTo(max) <= 0);
    }

    private static boolean onlyRelays(List<Give> gives, List<Want> wants) {
        return Stream.concat(gives.stream().map(Give::asset), wants.stream().map(Want::asset))
                .allMatch(dev.kula.matching.Asset::isRelay);
    }

    private OfferLine line(dev.kula.matching.Line stated, BigDecimal worthUnit, BigInteger weight) {
        return new OfferLine(
                asset(stated.asset()),
                stated.min(),
                Objects.requireNonNullElse(stated.max(), OfferLine.UNLIMITED),
                in(worthUnit, stated.worth(), RoundingMode.UNNECESSARY),
                weight);
    }

    /** Relays are renamed to numbers, since a file's names can be longer than a signed offer allows. */
    private Asset asset(String name) {
        if (!dev.kula.matching.Asset.isRelay(name)) {
            return deployed.asset(name);
        }
        RelayAsset relay = relays.computeIfAbsent(name, unseen -> new RelayAsset("%" + relays.size()));
        names.put(relay, name);
        return relay;
    }

    /** The greatest number of which all of these are whole multiples. */
    private static BigDecimal unit(List<BigDecimal> numbers) {
        int scale = numbers.stream().mapToInt(BigDecimal::scale).max().orElseThrow();
        BigInteger divisor = numbers.stream()
                .map(number -> number.setScale(scale, RoundingMode.UNNECESSARY).unscaledValue())
                .reduce(BigInteger.ZERO, BigInteger::gcd);
        return divisor.signum() == 0 ? BigDecimal.ONE : new BigDecimal(divisor, scale);
    }

    private static BigInteger in(BigDecimal unit, BigDecimal number, RoundingMode rounding) {
        return number.divide(unit, 0, rounding).toBigIntegerExact();
    }
}
