package dev.kula.matching.minimums;

import dev.kula.matching.Leg;
import dev.kula.matching.Want;
import java.math.BigDecimal;
import java.math.BigInteger;

/** A leg that has no amount yet. */
record UnsizedLeg(ScaledLine give, ScaledLine want) {
    /** The reference price of one base unit. Relays have none. */
    BigDecimal price() {
        return give.isRelay ? BigDecimal.ZERO : give.asset.unitPrice();
    }

    /** What one base unit adds to a result's value. */
    BigDecimal value() {
        return price().multiply(((Want) want.terms).weight());
    }

    Leg carrying(BigInteger amount) {
        return new Leg(give.offer.terms.id(), want.offer.terms.id(), give.asset.name(), amount);
    }
}
