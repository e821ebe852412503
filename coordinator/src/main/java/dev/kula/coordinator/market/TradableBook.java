package dev.kula.coordinator.market;

import dev.kula.coordinator.settle.SwapReservations;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.offer.Bundles;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.OfferLine;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The offers that can trade at one moment, as a graph whose nodes are assets and whose edges are conversions. Its size
 * is linear in the offers' lines.
 */
final class TradableBook {
    /** An offer with many lines on both sides has too many pairs of them, so only the first are indexed. */
    private static final int MOST_CONVERSIONS_A_LINE = 4;

    private final Map<ChainAsset, Map<ChainAsset, List<Conversion>>> byInputAndOutput = new LinkedHashMap<>();
    private final List<TradableOffer> bundles = new ArrayList<>();
    private final SwapReservations reservations;

    /** The offers come oldest first, which breaks ties between equal prices. */
    TradableBook(List<TradableOffer> offers, SwapReservations reservations) {
        this.reservations = reservations;
        offers.forEach(this::add);
        Comparator<Map.Entry<Double, Conversion>> bestFirst = Map.Entry.comparingByKey(Comparator.reverseOrder());
        byInputAndOutput
                .values()
                .forEach(byOutput -> byOutput.replaceAll((output, conversions) -> conversions.stream()
                        .map(each -> Map.entry(each.logRate(), each))
                        .sorted(bestFirst)
                        .map(Map.Entry::getValue)
                        .toList()));
    }

    private void add(TradableOffer offer) {
        if (!Bundles.given(offer.terms()).isEmpty()
                || !Bundles.wanted(offer.terms()).isEmpty()) {
            if (offer.taken().equals(OfferFill.NONE)) {
                bundles.add(offer);
            }
            return;
        }
        List<OfferLine> gives = pricedLines(offer.terms().give());
        List<OfferLine> wants = pricedLines(offer.terms().want());
        long pairs = Math.min(
                (long) gives.size() * wants.size(), MOST_CONVERSIONS_A_LINE * (long) (gives.size() + wants.size()));
        for (int pair = 0; pair < pairs; pair++) {
            var conversion = new Conversion(offer, wants.get(pair / gives.size()), gives.get(pair % gives.size()));
            if (conversion.outputFor(OfferLine.UNLIMITED, OfferLine.UNLIMITED).signum() > 0) {
                byInputAndOutput
                        .computeIfAbsent(conversion.input(), input -> new LinkedHashMap<>())
                        .computeIfAbsent(conversion.output(), output -> new ArrayList<>())
                        .add(conversion);
            }
        }
    }

    /** The lines that can be priced: not relays, and not those of no worth. */
    static List<OfferLine> pricedLines(List<OfferLine> lines) {
        return lines.stream()
                .filter(line ->
                        line.asset() instanceof ChainAsset && line.worth().signum() > 0)
                .toList();
    }

    /** The assets that some offer wants. */
    Set<ChainAsset> inputs() {
        return byInputAndOutput.keySet();
    }

    /** The conversions that take this asset, by what they give and best first. */
    Map<ChainAsset, List<Conversion>> from(ChainAsset input) {
        return byInputAndOutput.getOrDefault(input, Map.of());
    }

    List<Conversion> between(ChainAsset input, ChainAsset output) {
        return from(input).getOrDefault(output, List.of());
    }

    /** The offers that give or want a bundle, oldest first. */
    List<TradableOffer> bundles() {
        return bundles;
    }

    SwapReservations reservations() {
        return reservations;
    }
}
