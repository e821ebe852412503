package dev.kula.matching.minimums;

import dev.kula.matching.Offer;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** An offer whose worths are scaled to whole numbers. */
final class ScaledOffer {
    final Offer terms;
    final List<ScaledLine> gives = new ArrayList<>();
    final List<ScaledLine> wants = new ArrayList<>();
    final BigInteger minWorth;
    private final int places;

    ScaledOffer(Offer terms) {
        this.terms = terms;
        places = Stream.concat(terms.gives().stream(), terms.wants().stream())
                .mapToInt(line -> line.worth().stripTrailingZeros().scale())
                .max()
                .orElse(0);
        minWorth = whole(terms.minWorth(), RoundingMode.CEILING);
    }

    BigInteger whole(BigDecimal worth, RoundingMode rounding) {
        return worth.scaleByPowerOfTen(places).setScale(0, rounding).toBigInteger();
    }

    /** Whether both owners agree to a leg on a chain between the two offers. */
    boolean tradesWith(ScaledOffer other) {
        return !terms.owner().equals(other.terms.owner())
                && terms.dealsWith(other.terms.owner())
                && other.terms.dealsWith(terms.owner());
    }
}
