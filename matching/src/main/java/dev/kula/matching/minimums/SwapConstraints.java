package dev.kula.matching.minimums;

import static java.math.BigInteger.ONE;
import static java.math.BigInteger.ZERO;

import dev.kula.matching.Give;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** All that the market asks of a shape's amounts, one for each link: a range for each, and the rules that join them. */
final class SwapConstraints {
    private static final double RATIO_UNIT = 1e9;

    final BigInteger[] least;
    final BigInteger[] most;
    final List<LinearConstraint> joint = new ArrayList<>();

    private final int size;
    private final Map<Object, LinearConstraint> rules = new LinkedHashMap<>();

    private record MinWorth(ScaledOffer offer) {}

    SwapConstraints(SwapShape shape) {
        this(shape, 1);
    }

    /** With each party receiving {@code improvement} times the worth that it gives. */
    SwapConstraints(SwapShape shape, double improvement) {
        size = shape.links().size();
        least = new BigInteger[size];
        most = new BigInteger[size];
        BigInteger unit = improvement == 1 ? ONE : BigInteger.valueOf((long) RATIO_UNIT);
        BigInteger asked = improvement == 1 ? ONE : BigInteger.valueOf((long) (improvement * RATIO_UNIT));
        for (int at = 0; at < size; at++) {
            ScaledLine give = shape.links().get(at).give();
            ScaledLine want = shape.links().get(at).want();
            least[at] = ONE;
            most[at] = ((Give) give.terms).max();
            limit(give, at);
            limit(want, at);
            // Offers that relays join are one party, which improves once.
            rule(give.offer, ZERO)
                    .add(at, give.worth.multiply(give.isRelay ? unit : asked).negate());
            rule(want.offer, ZERO).add(at, want.worth.multiply(unit));
            if (give.offer.minWorth.signum() > 0) {
                rule(new MinWorth(give.offer), give.offer.minWorth.negate()).add(at, give.worth);
            }
        }
        rules.values().forEach(this::file);
    }

    static BigInteger divideUp(BigInteger dividend, BigInteger divisor) {
        return dividend.add(divisor).subtract(ONE).divide(divisor);
    }

    private void limit(ScaledLine line, int at) {
        line.ledger.forEachLimit(
                line.number, (limit, left, perUnit) -> rule(limit, left).add(at, perUnit.negate()));
        if (line.terms.min().signum() > 0) {
            rule(line, line.terms.min().negate()).add(at, ONE);
        }
    }

    private LinearConstraint rule(Object subject, BigInteger constant) {
        return rules.computeIfAbsent(subject, key -> LinearConstraint.blank(size, constant));
    }

    private void file(LinearConstraint rule) {
        int at = rule.onlyAmount();
        if (at < 0) {
            joint.add(rule);
        } else if (rule.factors()[at].signum() > 0) {
            least[at] = least[at].max(divideUp(rule.constant().negate(), rule.factors()[at]));
        } else {
            most[at] = most[at].min(rule.constant().divide(rule.factors()[at].negate()));
        }
    }
}
