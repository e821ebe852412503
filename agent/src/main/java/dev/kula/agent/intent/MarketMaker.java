package dev.kula.agent.intent;

import dev.kula.protocol.Require;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.offer.Line;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Buys assets for cash below their price and sells them above it, so that swaps whose values do not add up can close.
 *
 * @param limits the most of each asset to hold. All that the wallet holds of them is for sale
 * @param premium a fraction of the price, each way
 */
public record MarketMaker(ChainAsset cash, List<Amount> limits, BigDecimal premium, Supplier<Prices> prices) {
    public static final String BID = "market maker's bid";
    public static final String ASK = "market maker's ask";

    public MarketMaker {
        limits = List.copyOf(limits);
        Require.that(!cash.kind().hasTokenId(), "cash is a coin or an ERC-20");
        Require.that(!limits.isEmpty(), "a market maker needs an asset to deal in");
        Require.that(
                Stream.concat(Stream.of(cash), limits.stream().map(Amount::asset))
                                .distinct()
                                .count()
                        == limits.size() + 1,
                "each asset has one limit, and the cash has none");
        Require.that(premium.signum() >= 0 && premium.compareTo(BigDecimal.ONE) < 0, "the premium lies below 100%");
    }

    public List<Intent> intents() {
        return List.of(new Intent(BID, this::bid), new Intent(ASK, this::ask));
    }

    private Draft bid(Position position) {
        Prices now = prices.get();
        List<Draft.Item> wanted = stock(
                now, BigDecimal.ONE.subtract(premium), limit -> limit.units().subtract(position.atMost(limit.asset())));
        BigInteger cost = wanted.stream()
                .filter(Draft.Item::isOpen)
                .map(item -> item.worth().multiply(new BigDecimal(item.max())))
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .divide(now.ofBaseUnit(cash), 0, RoundingMode.DOWN)
                .toBigInteger();
        return new Draft(
                List.of(Draft.Item.of(cash, cost.min(position.atLeast(cash)), now.ofBaseUnit(cash))),
                wanted,
                goodUntil(now));
    }

    private Draft ask(Position position) {
        Prices now = prices.get();
        return new Draft(
                stock(now, BigDecimal.ONE.add(premium), limit -> position.atLeast(limit.asset())),
                List.of(Draft.Item.of(cash, Line.UNLIMITED, now.ofBaseUnit(cash))),
                goodUntil(now));
    }

    private List<Draft.Item> stock(Prices now, BigDecimal markup, Function<Amount, BigInteger> size) {
        return limits.stream()
                .map(limit -> Draft.Item.of(
                        limit.asset(),
                        size.apply(limit),
                        now.ofBaseUnit(limit.asset()).multiply(markup)))
                .toList();
    }

    private Instant goodUntil(Prices now) {
        return now.goodUntil(Stream.concat(Stream.of(cash), limits.stream().map(Amount::asset))
                .toList());
    }
}
