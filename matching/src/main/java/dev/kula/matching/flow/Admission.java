package dev.kula.matching.flow;

import dev.kula.matching.Give;
import dev.kula.matching.Holding;
import dev.kula.matching.Leg;
import dev.kula.matching.Market;
import dev.kula.matching.Swap;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Holds rings to the two rules that a network cannot state: minimums, and holdings across differing counterparties. */
final class Admission {
    private final Market market;
    private final Map<Holding, BigInteger> spent = new HashMap<>();

    private Admission(Market market) {
        this.market = market;
    }

    /** Cuts each ring down to what its owners still hold, and drops it if that misses a minimum. */
    static List<Swap> valid(Market market, List<Swap> rings) {
        Admission admission = new Admission(market);
        List<Swap> admitted = new ArrayList<>();
        for (Swap ring : rings) {
            admission.admit(ring).ifPresent(admitted::add);
        }
        return admitted;
    }

    private Optional<Swap> admit(Swap ring) {
        Map<Holding, BigInteger> uses = new HashMap<>();
        for (Leg leg : ring.lockedLegs()) {
            uses.merge(new Holding(market.offer(leg.from()).owner(), leg.asset()), BigInteger.ONE, BigInteger::add);
        }
        BigInteger amount = affordable(ring.legs().getFirst().amount(), uses);
        if (amount.signum() <= 0 || !ring.legs().stream().allMatch(leg -> meetsMinimums(leg, amount))) {
            return Optional.empty();
        }
        uses.forEach((holding, times) -> spent.merge(holding, amount.multiply(times), BigInteger::add));
        return Optional.of(new Swap(
                ring.leader(),
                ring.legs().stream()
                        .map(leg -> new Leg(leg.from(), leg.to(), leg.asset(), amount))
                        .toList()));
    }

    private BigInteger affordable(BigInteger amount, Map<Holding, BigInteger> uses) {
        Map<Holding, BigInteger> holdings = market.holdings();
        return holdings == null
                ? amount
                : uses.entrySet().stream()
                        .map(use -> holdings.getOrDefault(use.getKey(), BigInteger.ZERO)
                                .subtract(spent.getOrDefault(use.getKey(), BigInteger.ZERO))
                                .divide(use.getValue()))
                        .reduce(amount, BigInteger::min);
    }

    private boolean meetsMinimums(Leg leg, BigInteger amount) {
        Give give = market.give(leg);
        return amount.compareTo(give.min().max(market.want(leg).min())) >= 0
                && give.worth()
                                .multiply(new BigDecimal(amount))
                                .compareTo(market.offer(leg.from()).minWorth())
                        >= 0;
    }
}
