package dev.kula.coordinator.market;

import dev.kula.coordinator.store.AssetFilter;
import dev.kula.coordinator.store.PageRequest;
import dev.kula.coordinator.store.SwapStep;
import dev.kula.coordinator.store.SwapTable;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.QuotedPrice;
import dev.kula.protocol.swap.Proposal;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the recent trades in a pair from the settled swaps. */
public record TradeHistory(SwapTable swaps, AssetCatalog catalog) {
    private static final int MOST_SWAPS = 200;

    /**
     * What one swap traded in a pair.
     *
     * @param amount base units of the base
     * @param total base units of the quote
     */
    public record Trade(Bytes32 swap, @Nullable Instant time, BigDecimal price, BigInteger amount, BigInteger total) {}

    /** The trades of a pair, newest first. */
    public record Trades(ChainAsset base, ChainAsset quote, List<Trade> items) {}

    /** The two assets may come in either order. */
    public Trades of(ChainAsset one, ChainAsset other) {
        boolean oneIsQuote = QuotedPrice.isQuote(one, other, catalog);
        ChainAsset base = oneIsQuote ? other : one;
        ChainAsset quote = oneIsQuote ? one : other;
        List<AssetFilter> both = List.of(new AssetFilter(base, false), new AssetFilter(quote, false));
        List<Trade> trades = swaps.page(new PageRequest(null, "settled", both, true, 0, MOST_SWAPS)).items().stream()
                .flatMap(swap -> tradeIn(swap.proposal(), base, quote).stream())
                .toList();
        return new Trades(base, quote, trades);
    }

    /** A direct trade has a seller and a buyer, and a ring only one of them, so the sellers count if there are any. */
    private Optional<Trade> tradeIn(Proposal swap, ChainAsset base, ChainAsset quote) {
        return exchanged(swap, base, quote)
                .map(fill ->
                        trade(swap, new Amount(base, fill.givenOf(base)), new Amount(quote, fill.receivedOf(quote))))
                .or(() -> exchanged(swap, quote, base)
                        .map(fill -> trade(
                                swap,
                                new Amount(base, fill.receivedOf(base)),
                                new Amount(quote, fill.givenOf(quote)))));
    }

    private static Optional<OfferFill> exchanged(Proposal swap, ChainAsset given, ChainAsset received) {
        return swap.seats().stream()
                .flatMap(seat -> seat.offers().stream())
                .map(swap::fillOf)
                .filter(fill -> fill.given().keySet().equals(Set.of(given))
                        && fill.received().keySet().equals(Set.of(received)))
                .reduce(OfferFill::plus);
    }

    private Trade trade(Proposal swap, Amount base, Amount quote) {
        Bytes32 id = swap.id();
        Instant time = swaps.stepsOf(id).stream()
                .map(SwapStep::time)
                .max(Comparator.naturalOrder())
                .orElse(null);
        return new Trade(id, time, QuotedPrice.of(base, quote, catalog).value(), base.units(), quote.units());
    }
}
