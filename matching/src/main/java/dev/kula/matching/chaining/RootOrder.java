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

    /** By priority, then by lot. Ids play no part, since an owner can choose a signed offer's. */
    static List<Offer> of(Market market, Random lot) {
        List<Offer> offers = new ArrayList<>(market.offers());

        Collections.shuffle(offers, lot);
        offers.sort(Comparator.comparingLong(Offer::priority).reversed());
        return offers;
    }
}
