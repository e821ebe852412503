package dev.kula.matching.rates;

import dev.kula.matching.Give;
import dev.kula.matching.Offer;
import dev.kula.matching.Want;
import java.math.BigDecimal;

/**
 * One way for an offer to take part in a ring: it takes one of its wants at a hub, and pays one of its gives to another.
 *
 * @param place where the offer stands in the market
 * @param giveLine with {@code wantLine}, as {@code Remaining} numbers them
 * @param gain the logarithm of the arc's multiplier: the most base units given for each one taken
 */
record TradeArc(
        Offer offer,
        int place,
        int owner,
        Give give,
        int giveLine,
        Want want,
        int wantLine,
        int from,
        int to,
        double gain) {

    /** The base units that the offer asks for each one that it gives, rounded down. */
    BigDecimal ask() {
        return give.worth().signum() == 0
                ? BigDecimal.ZERO
                : give.worth().divide(want.worth(), LinearProgramLimits.DOWN);
    }
}
