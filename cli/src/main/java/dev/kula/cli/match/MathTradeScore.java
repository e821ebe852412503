package dev.kula.cli.match;

import dev.kula.matching.Leg;
import dev.kula.matching.Market;
import dev.kula.matching.Swap;
import java.math.BigInteger;
import java.util.List;

/** The three figures by which a math trade ranks results: items traded, their total cost, and owners trading. */
record MathTradeScore(int trades, BigInteger cost, long owners) {
    static MathTradeScore of(Market market, List<Swap> swaps) {
        List<Leg> legs = swaps.stream().flatMap(swap -> swap.legs().stream()).toList();
        return new MathTradeScore(
                swaps.stream().mapToInt(swap -> swap.lockedLegs().size()).sum(),
                legs.stream()
                        .map(leg -> BigInteger.valueOf(market.want(leg).cost()))
                        .reduce(BigInteger.ZERO, BigInteger::add),
                legs.stream()
                        .map(leg -> market.offer(leg.to()).owner())
                        .distinct()
                        .count());
    }
}
