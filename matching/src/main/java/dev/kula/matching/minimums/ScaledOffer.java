package dev.kula.matching.minimums;

import dev.kula.matching.Offer;
import dev.kula.matching.index.MarketIndex;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** An offer whose worths are scaled to whole numbers. */
final class ScaledOffer {
    /** The offer's number in the market's index. */
    final int number;

    final Offer terms;
    final List<ScaledLine> gives = new ArrayList<>();
    final List<ScaledLine> wants = new ArrayList<>();
    final BigInteger minWorth;
    private final int places;

    ScaledOffer(MarketIndex index, int number) {
        this.number = number;
        terms = index.offer(number);
        places = Stream.concat(terms.gives().stream(), terms.wants().stream())
                .mapToInt(line -> line.worth().stripTrailingZeros().scale())
                .max()
                .orElse(0);
        minWorth = whole(terms.minWorth(), RoundingMode.CEILING);
    }

    BigInteger whole(BigDecimal worth, RoundingMode rounding) {
        return worth.scaleByPowerOfTen(places).setScale(0, rounding).toBigInteger();
    }
}
