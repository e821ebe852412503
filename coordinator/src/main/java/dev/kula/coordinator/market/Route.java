package dev.kula.coordinator.market;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Offers that pass value along from one asset to another. One more offer, from the last asset's taker, makes it a ring.
 *
 * @param amounts what goes into the first conversion, and then what comes out of each
 */
record Route(List<Conversion> conversions, List<BigInteger> amounts) {

    /** Works back from the output, so that no offer is paid more than its limit asks. */
    static Route yielding(List<Conversion> conversions, BigInteger output) {
        Deque<BigInteger> amounts = new ArrayDeque<>();
        BigInteger needed = output;
        for (Conversion conversion : conversions.reversed()) {
            amounts.addFirst(needed.max(conversion.leastOutput()));
            needed = conversion.inputFor(amounts.getFirst());
        }
        amounts.addFirst(needed);
        return new Route(conversions, List.copyOf(amounts));
    }

    AssetAmount input() {
        return new AssetAmount(conversions.getFirst().input(), amounts.getFirst());
    }

    AssetAmount output() {
        return new AssetAmount(conversions.getLast().output(), amounts.getLast());
    }

    /** Orders routes between two assets exactly, from the worst rate to the best. */
    int compareRate(Route other) {
        return amounts.getLast()
                .multiply(other.amounts.getFirst())
                .compareTo(other.amounts.getLast().multiply(amounts.getFirst()));
    }

    /** Confirms the owners' funds, and returns whether they cover the route. */
    boolean isFunded(Liquidity liquidity) {
        conversions.forEach(each -> liquidity.confirm(each.holding()));
        return IntStream.range(0, conversions.size())
                .allMatch(at -> liquidity
                                .outputFor(conversions.get(at), amounts.get(at))
                                .compareTo(amounts.get(at + 1))
                        >= 0);
    }

    void use(Liquidity liquidity) {
        for (int at = 0; at < conversions.size(); at++) {
            liquidity.use(conversions.get(at), amounts.get(at), amounts.get(at + 1));
        }
    }
}
