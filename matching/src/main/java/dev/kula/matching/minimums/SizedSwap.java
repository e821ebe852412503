package dev.kula.matching.minimums;

import static java.math.BigInteger.ONE;

import dev.kula.matching.Swap;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A shape with exact amounts, one for each link, that keep every rule of the market as it stood. */
record SizedSwap(SwapShape shape, List<BigInteger> amounts) {
    private static final double MOST_IMPROVEMENT = 1e6;
    private static final int HALVINGS = 28;

    /** Just meets the minimums, which leaves the most for other lower bounds. */
    static Optional<SizedSwap> smallest(SwapShape shape, StepBudget work) {
        return of(shape, new SwapConstraints(shape), LinearObjective.smallest(shape), work);
    }

    /**
     * As large as fits, with the surplus shared. Where every asset has a stated price, each party gets as near to the
     * value it gives as the limits allow; otherwise all improve by the highest ratio that all can have.
     */
    static Optional<SizedSwap> fair(SwapShape shape, StepBudget work) {
        if (shape.links().stream().allMatch(SizedSwap::isPriced)) {
            return of(shape, new SwapConstraints(shape), LinearObjective.evenValues(shape), work);
        }
        // Whole amounts may not reach the ratio that fractions do.
        double ratio = commonImprovement(shape, work);
        return Stream.of(ratio, 1 + (ratio - 1) * 0.999, 1 + (ratio - 1) * 0.9, 1 + (ratio - 1) / 2, 1.0)
                .distinct()
                .flatMap(asked ->
                        of(shape, new SwapConstraints(shape, asked), LinearObjective.largest(shape), work).stream())
                .findFirst();
    }

    void spendFrom(PassageIndex market) {
        move(market, ONE);
    }

    void handBackTo(PassageIndex market) {
        move(market, ONE.negate());
    }

    BigDecimal value() {
        return IntStream.range(0, amounts.size())
                .mapToObj(at -> shape.links().get(at).value().multiply(new BigDecimal(amounts.get(at))))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    Swap swap() {
        return new Swap(
                shape.bound().leader().terms.id(),
                IntStream.range(0, amounts.size())
                        .mapToObj(at -> shape.links().get(at).carrying(amounts.get(at)))
                        .toList());
    }

    private void move(PassageIndex market, BigInteger sign) {
        for (int at = 0; at < amounts.size(); at++) {
            BigInteger amount = amounts.get(at).multiply(sign);
            market.spend(shape.links().get(at).give(), amount);
            market.spend(shape.links().get(at).want(), amount);
        }
    }

    private static Optional<SizedSwap> of(
            SwapShape shape, SwapConstraints rules, LinearObjective goal, StepBudget work) {
        return IntegerRounding.maximise(shape, rules, goal, work)
                .map(amounts -> new SizedSwap(shape, List.of(amounts)));
    }

    private static boolean isPriced(UnsizedLeg link) {
        return link.give().isRelay
                || (link.give().asset.price() != null && link.price().signum() > 0);
    }

    private static double commonImprovement(SwapShape shape, StepBudget work) {
        double[] scales = shape.scales();
        double best =
                shape.cycles().stream().mapToDouble(LeaderCycle::gain).max().orElse(1);
        double reached = 1;
        double missed = Math.min(best, MOST_IMPROVEMENT);
        for (int halving = 0; halving < HALVINGS && !ApproximateMath.atLeast(reached, missed); halving++) {
            double tried = Math.sqrt(reached * missed);
            if (ApproximateMath.atLeast(FeasibilityProgram.of(new SwapConstraints(shape, tried), scales, work), 1)) {
                reached = tried;
            } else {
                missed = tried;
            }
        }
        return reached;
    }
}
