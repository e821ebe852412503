package dev.kula.matching.flow;

import dev.kula.matching.Swap;
import dev.kula.matching.index.CapacityLedger;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * The best flow of a barter market, in which all the lines of an offer have one worth per base unit, above zero. Each
 * offer then gives as many units as it receives, so the swaps of any result add up to a circulation.
 */
public final class Circulation {
    private final FlowMarket market;
    private final FlowNetwork network;
    private final MinCostFlow flows;
    private final boolean relaxed;
    /** The links that carry flow. */
    private final int[] used;

    private Circulation(FlowMarket market, long seed, BooleanSupplier outOfTime) {
        this.market = market;
        FlowLinks links = new FlowLinks();
        SupplyNodes supplies = new SupplyNodes(market, links);
        new LineLinker(market.index, supplies, links).connect();
        relaxed = market.hasMinimums() || supplies.overdraws();
        network = new FlowNetwork(market, links);
        flows = MinCostFlow.best(network, seed, outOfTime);
        used = IntStream.range(0, links.size())
                .filter(link -> flows.onLink().apply(link).signum() > 0)
                .toArray();
    }

    /** The optimum. If time runs out first, the flow is only feasible, and the bound is loose. */
    public static Circulation of(CapacityLedger barter, long seed, BooleanSupplier outOfTime) {
        return new Circulation(new FlowMarket(barter), seed, outOfTime);
    }

    /** No result, under any cap, has more value. Unless time ran out, this is the value of the flow. */
    public BigDecimal bound() {
        return (flows.optimal() ? value() : everyOfferAtItsBest()).stripTrailingZeros();
    }

    /** Whether the flow may break a minimum or overdraw a holding, so that {@link #swaps} may fall short of it. */
    public boolean isRelaxed() {
        return relaxed;
    }

    /** The flow as valid rings, shortest first. Each call takes it apart afresh. */
    public List<Swap> swaps() {
        var support = new FlowSupportGraph(network, used, flows);
        List<Swap> rings = new CycleDecomposition(support, new RingSwapBuilder(network)).swaps();
        return relaxed ? valid(rings) : rings;
    }

    /** About how many base units flow on each line. */
    public double[] flowByLine() {
        double[] flow = new double[market.index.lines()];
        for (int link : used) {
            for (int line : new int[] {network.giveOf(link), network.wantOf(link)}) {
                if (line >= 0) {
                    flow[line] += flows.onLink().apply(link).doubleValue();
                }
            }
        }
        return flow;
    }

    /** Cuts each ring down to what its owners still hold, and drops it if that misses a minimum. */
    private List<Swap> valid(List<Swap> rings) {
        CapacityLedger ledger = market.ledger.copy();
        List<Swap> valid = new ArrayList<>();
        for (Swap swap : rings) {
            int[] ring = market.index.linesOf(swap);
            BigInteger amount = swap.legs().getFirst().amount().min(ledger.mostOnEveryLeg(ring));
            if (Arrays.stream(ring).allMatch(line -> amount.compareTo(market.index.leastInRing(line)) >= 0)) {
                Arrays.stream(ring).forEach(line -> ledger.spend(line, amount));
                valid.add(market.index.swap(ring, leg -> amount));
            }
        }
        return valid;
    }

    private BigDecimal value() {
        BigDecimal value = BigDecimal.ZERO;
        for (int link : used) {
            int want = network.wantOf(link);
            if (want >= 0) {
                value = value.add(
                        unitValue(want).multiply(new BigDecimal(flows.onLink().apply(link))));
            }
        }
        return value;
    }

    private BigDecimal everyOfferAtItsBest() {
        BigDecimal bound = BigDecimal.ZERO;
        for (int offer = 0; offer < market.index.offers(); offer++) {
            BigDecimal best =
                    market.index.wants(offer).mapToObj(this::unitValue).reduce(BigDecimal.ZERO, BigDecimal::max);
            bound = bound.add(
                    best.multiply(new BigDecimal(market.limits.exact(network.capacity[network.arcOf(offer)]))));
        }
        return bound;
    }

    private BigDecimal unitValue(int want) {
        return market.gains.value(market.gain[want]);
    }
}
