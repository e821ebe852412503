package dev.kula.cli.match;

import dev.kula.formats.market.MarketFile;
import dev.kula.matching.Leg;
import dev.kula.matching.Market;
import dev.kula.matching.Swap;
import java.math.BigInteger;
import java.util.List;

/** The figures by which a math trade ranks results: items traded, cash payments, their total cost, and owners trading. */
record MathTradeScore(int trades, int payments, BigInteger cost, long owners) {
    static MathTradeScore of(MarketFile file, List<Swap> swaps) {
        Market market = file.market();
        int payments = (int) swaps.stream()
                .flatMap(swap -> swap.legs().stream())
                .filter(leg -> file.isCashBid(leg.asset()))
                .count();
        List<Leg> legs = swaps.stream().flatMap(swap -> swap.legs().stream()).toList();
        return new MathTradeScore(
                swaps.stream().mapToInt(swap -> swap.lockedLegs().size()).sum() - payments,
                payments,
                legs.stream()
                        .map(leg -> BigInteger.valueOf(market.want(leg).cost()))
                        .reduce(BigInteger.ZERO, BigInteger::add),
                legs.stream()
                        .map(leg -> market.offer(leg.to()).owner())
                        .distinct()
                        .count());
    }
}
