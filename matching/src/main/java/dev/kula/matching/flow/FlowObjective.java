package dev.kula.matching.flow;

import dev.kula.matching.Offer;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;

/**
 * One thing to minimise: a cost for each unit of flow on each arc.
 *
 * @param bits no cost is longer than this
 * @param narrow the costs, if they fit a long
 */
record FlowObjective(int bits, IntToLongFunction narrow, IntFunction<BigInteger> wide) {
    /** Value first, then the wants' costs, then priority. Each decides only among the optima of those before it. */
    static List<FlowObjective> ranked(FlowNetwork network) {
        FlowMarket book = network.book;
        List<FlowObjective> ranked = new ArrayList<>(List.of(value(network)));
        if (book.hasCosts()) {
            long largest = Arrays.stream(book.cost).max().orElseThrow();
            ranked.add(of(largest, arc -> network.wantOf(arc) < 0 ? 0 : book.cost[network.wantOf(arc)]));
        }
        List<Offer> offers = book.market.offers();
        if (offers.stream()
                .anyMatch(offer -> offer.priority() != offers.getFirst().priority())) {
            ranked.add(priority(network));
        }
        return ranked;
    }

    private static FlowObjective value(FlowNetwork network) {
        BigInteger[] gains = network.book.gains.asIntegers();
        long[] narrow = Arrays.stream(gains).mapToLong(BigInteger::longValue).toArray();
        IntUnaryOperator gainOf = arc -> network.wantOf(arc) < 0 ? 0 : network.book.gain[network.wantOf(arc)];
        return new FlowObjective(
                Arrays.stream(gains).mapToInt(BigInteger::bitLength).max().orElseThrow(),
                arc -> -narrow[gainOf.applyAsInt(arc)],
                arc -> gains[gainOf.applyAsInt(arc)].negate());
    }

    /** Each unit that an offer gives, relays apart, earns the rank of its priority among those in the market. */
    private static FlowObjective priority(FlowNetwork network) {
        FlowMarket book = network.book;
        long[] levels = book.market.offers().stream()
                .mapToLong(Offer::priority)
                .distinct()
                .sorted()
                .toArray();
        return of(levels.length, arc -> {
            int give = network.giveOf(arc);
            return give < 0 || book.isRelay[book.gives.asset[give]]
                    ? 0
                    : -Arrays.binarySearch(
                            levels, book.offer(book.gives.offer[give]).priority());
        });
    }

    private static FlowObjective of(long largest, IntToLongFunction cost) {
        return new FlowObjective(
                BigInteger.valueOf(largest).bitLength(), cost, arc -> BigInteger.valueOf(cost.applyAsLong(arc)));
    }
}
