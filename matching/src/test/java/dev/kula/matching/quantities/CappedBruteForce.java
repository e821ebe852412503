package dev.kula.matching.quantities;

import dev.kula.matching.Give;
import dev.kula.matching.Leg;
import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Offer;
import dev.kula.matching.Swap;
import dev.kula.matching.Verdict;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The best value of a tiny one-for-one market, from every ring with every amount. Only the checker knows the rules. */
final class CappedBruteForce {
    private static final int LARGEST_AMOUNT = 3;

    private final Market market;
    private final int cap;
    private final List<List<Leg>> rings = new ArrayList<>();

    private CappedBruteForce(Market market, int cap) {
        this.market = market;
        this.cap = cap;
    }

    /** No line may give more than {@link #LARGEST_AMOUNT}. */
    static BigDecimal optimum(Market market, int cap) {
        CappedBruteForce search = new CappedBruteForce(market, cap);
        market.offers().forEach(root -> search.extend(root, root, List.of()));
        search.rings.removeIf(ring -> IntStream.rangeClosed(1, LARGEST_AMOUNT)
                .noneMatch(amount -> search.isValid(List.of(swap(ring, amount)))));
        return search.best(0, List.of());
    }

    private void extend(Offer root, Offer giver, List<Leg> path) {
        for (Give give : giver.gives()) {
            for (Offer taker : market.offers()) {
                if (taker.want(give.asset()) == null || taker.id().compareTo(root.id()) < 0) {
                    continue;
                }
                List<Leg> longer = with(path, new Leg(giver.id(), taker.id(), give.asset(), BigInteger.ONE));
                if (taker.equals(root)) {
                    rings.add(longer);
                } else if (path.stream().noneMatch(leg -> leg.to().equals(taker.id()))) {
                    extend(root, taker, longer);
                }
            }
        }
    }

    private BigDecimal best(int firstRing, List<Swap> chosen) {
        BigDecimal best = Matching.value(market, chosen);
        for (int ring = firstRing; ring < rings.size(); ring++) {
            for (int amount = 1; amount <= LARGEST_AMOUNT; amount++) {
                List<Swap> more = with(chosen, swap(rings.get(ring), amount));
                if (isValid(more)) {
                    best = best.max(best(ring + 1, more));
                }
            }
        }
        return best;
    }

    private boolean isValid(List<Swap> swaps) {
        return Matching.check(market, swaps, cap) instanceof Verdict.Valid;
    }

    private static Swap swap(List<Leg> ring, int amount) {
        return new Swap(
                ring.getFirst().from(),
                ring.stream()
                        .map(leg -> new Leg(leg.from(), leg.to(), leg.asset(), BigInteger.valueOf(amount)))
                        .toList());
    }

    private static <T> List<T> with(List<T> list, T last) {
        return Stream.concat(list.stream(), Stream.of(last)).toList();
    }
}
