package dev.kula.matching.flow;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Numbers the distinct values that one base unit can have on a want, and scales them to whole numbers for the solver. */
final class UnitValueTable {
    private final Map<BigDecimal, Integer> numbers = new HashMap<>();
    private final List<BigDecimal> values = new ArrayList<>();
    private BigDecimal lastPrice = BigDecimal.ZERO;
    private BigDecimal lastWeight = BigDecimal.ZERO;
    private int last;

    /** Number 0 is no gain at all. */
    UnitValueTable() {
        numbers.put(BigDecimal.ZERO, 0);
        values.add(BigDecimal.ZERO);
    }

    int number(BigDecimal price, BigDecimal weight) {
        if (price.signum() == 0) {
            return 0;
        }
        if (price.compareTo(lastPrice) != 0 || weight.compareTo(lastWeight) != 0) {
            lastPrice = price;
            lastWeight = weight;
            last = numbers.computeIfAbsent(price.multiply(weight), value -> {
                values.add(value);
                return values.size() - 1;
            });
        }
        return last;
    }

    BigDecimal value(int number) {
        return values.get(number);
    }

    BigInteger[] asIntegers() {
        int scale = values.stream().mapToInt(BigDecimal::scale).max().orElseThrow();
        List<BigInteger> scaled = values.stream()
                .map(value -> value.setScale(scale).unscaledValue())
                .toList();
        BigInteger unit =
                scaled.stream().reduce(BigInteger.ZERO, BigInteger::gcd).max(BigInteger.ONE);
        return scaled.stream().map(value -> value.divide(unit)).toArray(BigInteger[]::new);
    }
}
