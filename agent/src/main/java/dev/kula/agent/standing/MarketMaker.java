package dev.kula.agent.standing;

import dev.kula.protocol.Require;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.offer.OfferLine;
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
public record MarketMaker(ChainAsset cash, List<Amount> limits, BigDecimal premium, Supplier<PriceQuotes> prices) {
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

    public List<StandingOfferIntent> intents() {
        return List.of(new StandingOfferIntent(BID, this::bid), new StandingOfferIntent(ASK, this::ask));
    }

    private OfferDraft bid(WalletPosition position) {
        PriceQuotes now = prices.get();
        List<OfferDraft.DraftLine> wanted = stock(
                now, BigDecimal.ONE.subtract(premium), limit -> limit.units().subtract(position.atMost(limit.asset())));
        BigInteger cost = wanted.stream()
                .filter(OfferDraft.DraftLine::isOpen)
                .map(item -> item.worth().multiply(new BigDecimal(item.max())))
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .divide(now.ofBaseUnit(cash), 0, RoundingMode.DOWN)
                .toBigInteger();
        return new OfferDraft(
                List.of(OfferDraft.DraftLine.of(cash, cost.min(position.atLeast(cash)), now.ofBaseUnit(cash))),
                wanted,
                goodUntil(now));
    }

    private OfferDraft ask(WalletPosition position) {
        PriceQuotes now = prices.get();
        return new OfferDraft(
                stock(now, BigDecimal.ONE.add(premium), limit -> position.atLeast(limit.asset())),
                List.of(OfferDraft.DraftLine.of(cash, OfferLine.UNLIMITED, now.ofBaseUnit(cash))),
                goodUntil(now));
    }

    private List<OfferDraft.DraftLine> stock(PriceQuotes now, BigDecimal markup, Function<Amount, BigInteger> size) {
        return limits.stream()
                .map(limit -> OfferDraft.DraftLine.of(
                        limit.asset(),
                        size.apply(limit),
                        now.ofBaseUnit(limit.asset()).multiply(markup)))
                .toList();
    }

    private Instant goodUntil(PriceQuotes now) {
        return now.goodUntil(Stream.concat(Stream.of(cash), limits.stream().map(Amount::asset))
                .toList());
    }
}
