package dev.kula.coordinator.market;

import dev.kula.coordinator.book.OwnerAssetKey;
import dev.kula.coordinator.store.AssetFilter;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.offer.Bundles;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferLine;
import dev.kula.protocol.offer.QuotedPrice;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Lists a {@link TradableBook} by pair. */
record BookLister(TradableBook book, OwnerFunds funds, AssetCatalog catalog) {
    private static final int MOST_PAIRS = 50;
    private static final int MOST_ROWS = 2000;
    private static final int MOST_BUNDLES = 50;
    private static final int MOST_BUNDLE_LINES = 64;

    private record Candidate(ChainAsset one, ChainAsset other, int offers) {}

    /** Lists the pairs and bundles that have all of the assets, with at most {@code depth} offers on a side. */
    BookListing list(List<AssetFilter> assets, int depth) {
        var liquidity = new Liquidity(book, funds);
        Iterator<Candidate> candidates = candidates(assets).iterator();
        List<BookListing.Bundle> bundles = bundles(liquidity, assets);
        List<BookListing.Pair> pairs = new ArrayList<>();
        for (int rows = 0;
                candidates.hasNext() && pairs.size() < MOST_PAIRS && rows < MOST_ROWS && !liquidity.isOutOfSteps(); ) {
            BookListing.Pair pair = pair(liquidity, candidates.next(), depth);
            if (!pair.asks().isEmpty() || !pair.bids().isEmpty()) {
                pairs.add(pair);
                rows += pair.asks().size() + pair.bids().size();
            }
        }
        return new BookListing(
                pairs, bundles, !candidates.hasNext() && bundles.size() < MOST_BUNDLES && !liquidity.isOutOfSteps());
    }

    private List<Candidate> candidates(List<AssetFilter> assets) {
        List<Candidate> candidates = new ArrayList<>();
        Set<ChainAsset> done = new HashSet<>();
        for (ChainAsset input : book.inputs()) {
            book.from(input).forEach((output, conversions) -> {
                if (assets.stream().allMatch(asset -> asset.matches(input) || asset.matches(output))) {
                    int opposite = book.between(/* input= */ output, /* output= */ input)
                            .size();
                    if (opposite == 0 || !done.contains(output)) {
                        candidates.add(new Candidate(input, output, conversions.size() + opposite));
                    }
                }
            });
            done.add(input);
        }
        candidates.sort(Comparator.comparingInt(Candidate::offers).reversed());
        return candidates;
    }

    private BookListing.Pair pair(Liquidity liquidity, Candidate candidate, int depth) {
        boolean oneIsQuote = QuotedPrice.isQuote(candidate.one(), candidate.other(), catalog);
        ChainAsset base = oneIsQuote ? candidate.other() : candidate.one();
        ChainAsset quote = oneIsQuote ? candidate.one() : candidate.other();
        List<BookListing.Row> asks = side(liquidity, book.between(quote, base), depth + 1);
        List<BookListing.Row> bids = side(liquidity, book.between(base, quote), depth + 1);
        return new BookListing.Pair(
                base,
                quote,
                asks.stream().limit(depth).toList(),
                bids.stream().limit(depth).toList(),
                Math.max(asks.size(), bids.size()) <= depth && !liquidity.isOutOfSteps());
    }

    /** An owner's offers on one side share its funds, and the best of them comes first. */
    private List<BookListing.Row> side(Liquidity liquidity, List<Conversion> conversions, int most) {
        List<BookListing.Row> rows = new ArrayList<>();
        Map<OwnerAssetKey, BigInteger> unspent = new HashMap<>();
        for (int at = 0; at < conversions.size() && rows.size() < most && !liquidity.isOutOfSteps(); at++) {
            Conversion conversion = conversions.get(at);
            if (liquidity.outputFor(conversion, OfferLine.UNLIMITED).signum() > 0) {
                BigInteger held = unspent.computeIfAbsent(conversion.holding(), liquidity::confirm);
                BigInteger output = conversion.outputFor(OfferLine.UNLIMITED, held);
                if (output.signum() > 0) {
                    unspent.put(conversion.holding(), held.subtract(output));
                    rows.add(row(conversion, output));
                }
            }
        }
        return rows;
    }

    private BookListing.Row row(Conversion conversion, BigInteger output) {
        QuotedPrice price =
                QuotedPrice.of(conversion.give(), conversion.want(), catalog).orElseThrow();
        BigInteger input = conversion.inputFor(output);
        BigInteger least = conversion.leastOutput();
        TradableOffer offer = conversion.offer();
        return new BookListing.Row(
                offer.id(),
                offer.owner(),
                price.value(),
                price.sellsBase() ? output : input,
                price.sellsBase() ? input : output,
                price.sellsBase() ? least : conversion.inputFor(least),
                offer.stored().placedAt(),
                offer.terms().expiry());
    }

    private List<BookListing.Bundle> bundles(Liquidity liquidity, List<AssetFilter> assets) {
        return book.bundles().reversed().stream()
                .filter(offer ->
                        offer.terms().give().size() + offer.terms().want().size() <= MOST_BUNDLE_LINES)
                .filter(offer -> assets.stream().allMatch(asset -> names(offer.terms(), asset)))
                .takeWhile(offer -> !liquidity.isOutOfSteps())
                .flatMap(offer -> bundle(liquidity, offer).stream())
                .limit(MOST_BUNDLES)
                .toList();
    }

    private static boolean names(Offer offer, AssetFilter asset) {
        return Stream.concat(offer.give().stream(), offer.want().stream())
                .anyMatch(line -> line.asset() instanceof ChainAsset named && asset.matches(named));
    }

    private Optional<BookListing.Bundle> bundle(Liquidity liquidity, TradableOffer offer) {
        Offer terms = offer.terms();
        List<AssetAmount> give = amountsOf(Bundles.given(terms), terms.give(), terms.minWorth());
        List<AssetAmount> want = amountsOf(Bundles.wanted(terms), terms.want(), terms.minWorth());
        liquidity.count(give.size() + want.size());
        boolean funded = give.stream()
                .allMatch(part -> liquidity
                                .confirm(new OwnerAssetKey(offer.owner(), part.asset()))
                                .compareTo(part.amount())
                        >= 0);
        return funded && !give.isEmpty() && !want.isEmpty()
                ? Optional.of(new BookListing.Bundle(
                        offer.id(), offer.owner(), give, want, offer.stored().placedAt(), terms.expiry()))
                : Optional.empty();
    }

    /** A side's bundle, or else as much of its first line as the other side's bundle is worth. */
    private static List<AssetAmount> amountsOf(List<Amount> bundle, List<OfferLine> side, BigInteger worth) {
        return bundle.isEmpty()
                ? TradableBook.pricedLines(side).stream()
                        .map(line ->
                                new AssetAmount((ChainAsset) line.asset(), Conversion.divideUp(worth, line.worth())))
                        .limit(1)
                        .toList()
                : bundle.stream().map(AssetAmount::of).toList();
    }
}
