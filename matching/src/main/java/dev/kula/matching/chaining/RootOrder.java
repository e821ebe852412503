package dev.kula.matching.chaining;

import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/** The order in which offers are served, as roots and within a scan. The paper leaves it open. */
final class RootOrder {
    private RootOrder() {}

    /** By priority, then by lot. The order in which offers arrived gives none of them an advantage. */
    static List<Offer> of(Market market, Random lot) {
        List<Offer> offers = new ArrayList<>(market.offers());
        offers.sort(Comparator.comparing(Offer::id));
        Collections.shuffle(offers, lot);
        offers.sort(Comparator.comparingLong(Offer::priority).reversed());
        return offers;
    }
}
