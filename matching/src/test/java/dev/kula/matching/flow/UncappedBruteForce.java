package dev.kula.matching.flow;

import dev.kula.matching.Give;
import dev.kula.matching.Leg;
import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Offer;
import dev.kula.matching.Options;
import dev.kula.matching.Swap;
import dev.kula.matching.Verdict;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Tries every collection of rings of one unit, and leaves it to the checker to say which are allowed. */
final class UncappedBruteForce {
    /** Priorities here are 0 or 1, so each is its own rank. */
    record Score(BigDecimal value, BigInteger cost, BigInteger served) {
        static final Comparator<Score> ORDER = Comparator.comparing(Score::value)
                .thenComparing(Score::cost, Comparator.reverseOrder())
                .thenComparing(Score::served);

        static Score of(Market market, List<Swap> swaps) {
            BigInteger cost = BigInteger.ZERO;
            BigInteger served = BigInteger.ZERO;
            for (Leg leg : swaps.stream().flatMap(swap -> swap.legs().stream()).toList()) {
                cost = cost.add(leg.amount()
                        .multiply(BigInteger.valueOf(market.want(leg).cost())));
                served = leg.isRelay() || market.offer(leg.from()).priority() == 0 ? served : served.add(leg.amount());
            }
            return new Score(Matching.value(market, swaps), cost, served);
        }
    }

    private final Market market;
    private final List<Swap> rings = new ArrayList<>();

    private UncappedBruteForce(Market market) {
        this.market = market;
    }

    static Score best(Market market) {
        UncappedBruteForce search = new UncappedBruteForce(market);
        market.offers().forEach(root -> search.extend(root, root, List.of()));
        return search.best(List.of(), 0);
    }

    private void extend(Offer root, Offer giver, List<Leg> path) {
        for (Give give : giver.gives()) {
            for (Offer taker : market.offers()
                    .subList(market.offers().indexOf(root), market.offers().size())) {
                if (taker.want(give.asset()) != null
                        && path.stream().noneMatch(leg -> leg.to().equals(taker.id()))) {
                    List<Leg> longer = with(path, new Leg(giver.id(), taker.id(), give.asset(), BigInteger.ONE));
                    if (!taker.equals(root)) {
                        extend(root, taker, longer);
                    } else if (allowed(List.of(new Swap(root.id(), longer)))) {
                        rings.add(new Swap(root.id(), longer));
                    }
                }
            }
        }
    }

    private Score best(List<Swap> taken, int first) {
        Score best = Score.of(market, taken);
        for (int next = first; next < rings.size(); next++) {
            List<Swap> more = with(taken, rings.get(next));
            if (allowed(more)) {
                best = Collections.max(List.of(best, best(more, next)), Score.ORDER);
            }
        }
        return best;
    }

    private boolean allowed(List<Swap> swaps) {
        return Matching.check(market, swaps, Options.NO_CAP) instanceof Verdict.Valid;
    }

    private static <T> List<T> with(List<T> list, T last) {
        return Stream.concat(list.stream(), Stream.of(last)).toList();
    }
}
