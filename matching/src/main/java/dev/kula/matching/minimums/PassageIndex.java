package dev.kula.matching.minimums;

import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.index.MarketIndex;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A market's offers with their worths as whole numbers, to be found by what they turn into what. */
final class PassageIndex {
    /** A way through an offer: in by one line and out by another, at {@code rate} base units out for each one in. */
    record Passage(ScaledLine want, ScaledLine give, double rate) {}

    /** Shrinks as swaps are made. */
    final CapacityLedger ledger;

    final MarketIndex index;
    private final List<ScaledOffer> offers = new ArrayList<>();
    private final List<ScaledLine> lines = new ArrayList<>();
    private final Map<Integer, Map<Integer, List<Passage>>> passages = new HashMap<>();

    PassageIndex(CapacityLedger market) {
        ledger = market.copy();
        index = market.index();
        for (int number = 0; number < index.offers(); number++) {
            ScaledOffer offer = new ScaledOffer(index, number);
            for (int line = index.firstLine(number); line < index.endLine(number); line++) {
                lines.add(new ScaledLine(ledger, offer, line));
                (index.isGive(line) ? offer.gives : offer.wants).add(lines.getLast());
            }
            offers.add(offer);
        }
    }

    /** In the order of the market. */
    List<ScaledOffer> offers() {
        return offers;
    }

    /** The passages that start at a hub, by the hub they lead to. Built on lower bound, since most hubs are never reached. */
    Map<Integer, List<Passage>> passagesFrom(int hub) {
        return passages.computeIfAbsent(hub, from -> {
            Map<Integer, List<Passage>> byEnd = new LinkedHashMap<>();
            for (int line : index.linesAt(from, false)) {
                ScaledLine want = lines.get(line);
                for (ScaledLine give : want.offer.gives) {
                    byEnd.computeIfAbsent(give.hub, to -> new ArrayList<>())
                            .add(new Passage(want, give, ApproximateMath.over(want.roughWorth, give.roughWorth)));
                }
            }
            return byEnd;
        });
    }

    /** A negative amount is handed back. */
    void spend(ScaledLine line, BigInteger amount) {
        line.moves = true;
        ledger.spend(line.number, amount);
        ledger.forEachSharingALimit(line.number, other -> lines.get(other).forgetRoom());
    }
}
