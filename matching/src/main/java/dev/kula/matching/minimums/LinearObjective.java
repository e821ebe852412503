package dev.kula.matching.minimums;

import static java.math.BigInteger.ONE;
import static java.math.BigInteger.ZERO;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What a shape's amounts should make as large as they can.
 *
 * @param factors one for each link, and then one for each further unknown that the rules bring in
 */
record LinearObjective(BigInteger[] factors, List<LinearConstraint> rules) {
    static LinearObjective smallest(SwapShape shape) {
        return new LinearObjective(
                Arrays.stream(prices(shape)).map(BigInteger::negate).toArray(BigInteger[]::new), List.of());
    }

    static LinearObjective largest(SwapShape shape) {
        return new LinearObjective(prices(shape), List.of());
    }

    /** The largest swap in which each party receives as nearly the value that it gives as the limits allow. Any excess that a party receives is penalised by more than it could add to the swap's size. */
    static LinearObjective evenValues(SwapShape shape) {
        BigInteger[] prices = prices(shape);
        List<String> parties = shape.links().stream()
                .map(link -> link.give().offer.terms.owner())
                .distinct()
                .toList();
        BigInteger[] factors = Arrays.copyOf(prices, prices.length + parties.size());
        List<LinearConstraint> excesses = new ArrayList<>();
        for (int excess = prices.length; excess < factors.length; excess++) {
            factors[excess] = BigInteger.valueOf(-prices.length);
            excesses.add(LinearConstraint.blank(factors.length, ZERO));
            excesses.getLast().add(excess, ONE);
        }
        for (int at = 0; at < prices.length; at++) {
            UnsizedLeg link = shape.links().get(at);
            excesses.get(parties.indexOf(link.give().offer.terms.owner())).add(at, prices[at]);
            excesses.get(parties.indexOf(link.want().offer.terms.owner())).add(at, prices[at].negate());
        }
        return new LinearObjective(factors, excesses);
    }

    /** Each link's reference price, scaled to whole numbers. */
    private static BigInteger[] prices(SwapShape shape) {
        List<BigDecimal> prices = shape.links().stream().map(UnsizedLeg::price).toList();
        int places = prices.stream().mapToInt(BigDecimal::scale).max().orElse(0);
        return prices.stream()
                .map(price -> price.scaleByPowerOfTen(places).toBigIntegerExact())
                .toArray(BigInteger[]::new);
    }
}
