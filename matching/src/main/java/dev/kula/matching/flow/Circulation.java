package dev.kula.matching.flow;

import dev.kula.matching.Leg;
import dev.kula.matching.Market;
import dev.kula.matching.Options;
import dev.kula.matching.Swap;
import dev.kula.matching.search.IntList;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * The best flow of a one-for-one market, in which all the lines of an offer have one worth per base unit, above zero.
 * Each offer then gives as many units as it receives, so the swaps of any result add up to a circulation.
 */
public final class Circulation {
    private final FlowMarket book;
    private final FlowNetwork network;
    private final MinCostFlow flows;
    private final boolean relaxed;

    /** The links that carry flow. */
    private final int[] used;

    private Circulation(FlowMarket book, long seed, BooleanSupplier outOfTime) {
        this.book = book;
        FlowLinks links = new FlowLinks(book.gives.size() + book.wants.size());
        SupplyNodes supplies = new SupplyNodes(book, links);
        new LineLinker(book, supplies, links).connect();
        relaxed = book.hasMinimums() || supplies.overdraws();
        network = new FlowNetwork(book, links);
        flows = MinCostFlow.best(network, seed, outOfTime);
        used = IntStream.range(0, links.size())
                .filter(link -> flows.onLink().apply(link).signum() > 0)
                .toArray();
    }

    /** The optimum, however long it takes; or empty if the market is not one for one. */
    public static Optional<Circulation> of(Market market) {
        return of(market, Options.DEFAULT.seed(), () -> false);
    }

    /** The same, but if time runs out the flow is only feasible, and the bound is loose. */
    public static Optional<Circulation> of(Market market, long seed, BooleanSupplier outOfTime) {
        return FlowMarket.of(market).map(book -> new Circulation(book, seed, outOfTime));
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
        List<Swap> rings = new CycleDecomposition(
                        new FlowSupportGraph(network, used, flows), new RingSwapBuilder(network))
                .swaps();
        return relaxed ? Admission.valid(book.market, rings) : rings;
    }

    /** The flow as legs between offers, in no swaps. Summed by offer and asset, they are the flow on each line. */
    public List<Leg> legs() {
        FlowLinks links = network.links;
        int[] junctionOf = Arrays.stream(used).map(link -> ~links.source(link)).toArray();
        IntGroups exits = new IntGroups(links.junctions(), junctionOf);
        int[] next = exits.start.clone();
        BigInteger[] left = Arrays.stream(used).mapToObj(flows.onLink()).toArray(BigInteger[]::new);
        List<Leg> legs = new ArrayList<>();
        IntList path = new IntList();
        for (int first = 0; first < used.length; first++) {
            int give = links.source(used[first]);
            while (give >= 0 && left[first].signum() > 0) {
                path.clear();
                path.add(first);
                BigInteger amount = left[first];
                int end = links.sink(used[first]);
                while (end < 0) {
                    while (left[exits.members[next[~end]]].signum() == 0) {
                        next[~end]++;
                    }
                    int exit = exits.members[next[~end]];
                    path.add(exit);
                    amount = amount.min(left[exit]);
                    end = links.sink(used[exit]);
                }
                for (int at = 0; at < path.size(); at++) {
                    left[path.get(at)] = left[path.get(at)].subtract(amount);
                }
                String giver = book.offer(book.gives.offer[give]).id();
                String taker = book.offer(book.wants.offer[end]).id();
                legs.add(new Leg(giver, taker, book.assetName[book.gives.asset[give]], amount));
            }
        }
        return legs;
    }

    private BigDecimal value() {
        BigDecimal value = BigDecimal.ZERO;
        for (int link : used) {
            int want = network.wantOf(link);
            if (want >= 0) {
                value = value.add(book.gains
                        .value(book.gain[want])
                        .multiply(new BigDecimal(flows.onLink().apply(link))));
            }
        }
        return value;
    }

    private BigDecimal everyOfferAtItsBest() {
        BigDecimal bound = BigDecimal.ZERO;
        for (int offer = 0; offer < book.offers; offer++) {
            BigDecimal best = BigDecimal.ZERO;
            for (int want = book.wants.first[offer]; want < book.wants.first[offer + 1]; want++) {
                best = best.max(book.gains.value(book.gain[want]));
            }
            bound = bound.add(best.multiply(new BigDecimal(book.limits.exact(network.capacity[network.arcOf(offer)]))));
        }
        return bound;
    }
}
