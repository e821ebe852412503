package dev.kula.matching.flow;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * One thing to minimise: a cost for each unit of flow on each arc.
 *
 * @param bits no cost is longer than this
 * @param narrow the costs, if they fit a long
 */
record FlowObjective(int bits, IntToLongFunction narrow, IntFunction<BigInteger> wide) {
    /** Value first, then the wants' costs, then priority. Each decides only among the optima of those before it. */
    static List<FlowObjective> ranked(FlowNetwork network) {
        FlowMarket market = network.market;
        List<FlowObjective> ranked = new ArrayList<>(List.of(value(network)));
        if (market.largestCost() > 0) {
            ranked.add(of(
                    market.largestCost(),
                    arc -> network.wantOf(arc) < 0
                            ? 0
                            : market.index.want(network.wantOf(arc)).cost()));
        }
        if (market.index.hasPriorities()) {
            ranked.add(priority(network));
        }
        return ranked;
    }

    private static FlowObjective value(FlowNetwork network) {
        BigInteger[] gains = network.market.gains.asIntegers();
        long[] narrow = Arrays.stream(gains).mapToLong(BigInteger::longValue).toArray();
        IntUnaryOperator gainOf = arc -> network.wantOf(arc) < 0 ? 0 : network.market.gain[network.wantOf(arc)];
        return new FlowObjective(
                Arrays.stream(gains).mapToInt(BigInteger::bitLength).max().orElseThrow(),
                arc -> -narrow[gainOf.applyAsInt(arc)],
                arc -> gains[gainOf.applyAsInt(arc)].negate());
    }

    /** Each unit that an offer gives, other than a relay, earns the rank of the offer's priority. */
    private static FlowObjective priority(FlowNetwork network) {
        FlowMarket market = network.market;
        IntUnaryOperator rank = market.index.priorityRanks();
        return of(IntStream.range(0, market.index.offers()).map(rank).max().orElse(0) + 1L, arc -> {
            int give = network.giveOf(arc);
            return give < 0 || market.givesRelay(give) ? 0 : -rank.applyAsInt(market.index.offerOf(give));
        });
    }

    private static FlowObjective of(long largest, IntToLongFunction cost) {
        return new FlowObjective(
                BigInteger.valueOf(largest).bitLength(), cost, arc -> BigInteger.valueOf(cost.applyAsLong(arc)));
    }
}
