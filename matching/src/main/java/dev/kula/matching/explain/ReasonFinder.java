package dev.kula.matching.explain;

import dev.kula.matching.Asset;
import dev.kula.matching.Options;
import dev.kula.matching.Reason;
import dev.kula.matching.Solver;
import dev.kula.matching.amounts.DustFilter;
import dev.kula.matching.amounts.Logarithms;
import dev.kula.matching.chaining.RingProbe;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.index.MarketIndex;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Finds reasons in one market, by the cheapest means that proves them. Work is counted in steps, never in time. */
final class ReasonFinder {
    private static final long STEPS_FOR_A_SCAN = 2_000;
    private static final long LEAST_STEPS_FOR_SCANS = 2_000_000;
    private static final long STEPS_FOR_BOUNDS = 20_000_000;
    /** Every offer gets a quick search before any gets a long one, so that a few hard ones cannot use up the steps. */
    private static final int QUICK_LOOK = 2_000;

    private static final int LONG_LOOK = 50_000;
    private static final int MOST_RINGS_OF_A_SCAN = 16;
    /** Up to here, offers share so few assets that bounds by asset are cheaper than a scan for each offer. */
    private static final int FEW_HUBS = 256;

    private final CapacityLedger market;
    /** The same offers, with only the lines that can move. An offer that lacks one side has lost the other too. */
    private final CapacityLedger open;

    private final MarketIndex index;
    private final DustFilter dust;
    private final int maxLegs;
    private final Map<Integer, Reason> reasons = new HashMap<>();
    private final List<Integer> waiting = new ArrayList<>();
    private final RingValidator validator;

    private ReasonFinder(CapacityLedger market, Options options) {
        this.market = market;
        MarketIndex stated = market.index();
        // Only the best solver has a floor.
        dust = new DustFilter(
                stated, options.solver() == Solver.BEST ? options : options.withMinValue(BigDecimal.ZERO));
        int[] offers = IntStream.range(0, stated.offers()).toArray();
        BitSet hasBothSides = new BitSet();
        Arrays.stream(offers)
                .filter(offer -> stated.gives(offer).anyMatch(this::canMove)
                        && stated.wants(offer).anyMatch(this::canMove))
                .forEach(hasBothSides::set);
        open = market.select(offers, line -> hasBothSides.get(stated.offerOf(line)) && canMove(line));
        index = open.index();
        validator = new RingValidator(open, dust);
        maxLegs = options.maxLegs() == Options.NO_CAP ? Integer.MAX_VALUE : options.maxLegs();
    }

    static Map<Integer, Reason> find(CapacityLedger market, List<Integer> offers, Options options) {
        return offers.isEmpty() ? Map.of() : new ReasonFinder(market, options).answer(offers);
    }

    /** Whether the offer's own limits let it give and receive more, whatever its owner holds. */
    static boolean hasRoom(CapacityLedger market, int offer) {
        return market.index()
                        .gives(offer)
                        .anyMatch(give -> market.mostIfFunded(give).signum() > 0)
                && market.index().wants(offer).anyMatch(market::isOpen);
    }

    /** A give counts as absent if all of it is worth under a tenth of the floor, though its asset has some value. */
    private boolean canMove(int line) {
        if (!market.isOpen(line) || !market.index().isGive(line)) {
            return market.isOpen(line);
        }
        Asset asset = market.index().asset(market.index().hubOf(line));
        return asset.unitPrice().signum() == 0 || Logarithms.log10(market.mostToGive(line)) + 1 >= sizeable(asset);
    }

    /** The logarithm of the amount at which one leg of this asset alone lifts a swap over the floor. */
    private double sizeable(Asset asset) {
        return Asset.isRelay(asset.name())
                        || !dust.covers(asset)
                        || dust.floor().signum() == 0
                ? Double.NEGATIVE_INFINITY
                : Logarithms.log10(dust.floor()) - Logarithms.log10(asset.unitPrice());
    }

    private Map<Integer, Reason> answer(List<Integer> offers) {
        offers.forEach(offer -> reasons.put(offer, withoutASearch(offer)));
        waiting.addAll(offers);
        boolean sharesAssets = index.hubs() <= FEW_HUBS
                && IntStream.range(0, index.offers()).allMatch(offer -> index.counterparties(offer) == null);
        Runnable quickLook = () -> branchAndBound(QUICK_LOOK, STEPS_FOR_BOUNDS);
        Runnable longLook = () -> branchAndBound(LONG_LOOK, STEPS_FOR_BOUNDS / 4);
        List<Runnable> means = sharesAssets
                ? List.of(quickLook, this::scanForAnyRing, longLook)
                : List.of(this::scanForValidRings, this::scanForAnyRing, quickLook, longLook);
        for (Runnable next : means) {
            waiting.removeIf(
                    offer -> validator.isOnValidRing(offer) || !(reasons.get(offer) instanceof Reason.Undecided));
            if (!waiting.isEmpty()) {
                next.run();
            }
        }
        offers.stream().filter(validator::isOnValidRing).forEach(offer -> reasons.put(offer, new Reason.PassedOver()));
        return reasons;
    }

    private Reason withoutASearch(int offer) {
        if (index.offer(offer).wants().isEmpty()) {
            return new Reason.NobodyGives();
        }
        if (index.offer(offer).gives().isEmpty()) {
            return new Reason.NobodyWants();
        }
        if (index.firstLine(offer) == index.endLine(offer)) {
            return hasRoom(market, offer) && market.index().gives(offer).noneMatch(market::isOpen)
                    ? new Reason.NotFunded()
                    : new Reason.Dust();
        }
        if (index.wants(offer).noneMatch(this::meetsAnotherOwner)) {
            return new Reason.NobodyGives();
        }
        if (index.gives(offer).noneMatch(this::meetsAnotherOwner)) {
            return new Reason.NobodyWants();
        }
        return index.gives(offer).allMatch(this::isBelowItsMinimum)
                        || index.wants(offer).allMatch(this::isBelowItsMinimum)
                ? new Reason.MinimumNotMet()
                : new Reason.Undecided();
    }

    /** A relay stays with its owner, so any line across its hub will do. */
    private boolean meetsAnotherOwner(int line) {
        int hub = index.hubOf(line);
        return Arrays.stream(index.linesAt(hub, !index.isGive(line)))
                .anyMatch(other ->
                        index.isRelay(hub) || index.owner(index.offerOf(other)) != index.owner(index.offerOf(line)));
    }

    private boolean isBelowItsMinimum(int line) {
        BigInteger most = open.most(line);
        return most != null && index.leastInRing(line).compareTo(most) > 0;
    }

    private long stepsForScans() {
        return LEAST_STEPS_FOR_SCANS + STEPS_FOR_A_SCAN * waiting.size();
    }

    private void scanForValidRings() {
        var probe = new RingProbe(open, maxLegs, false);
        for (int offer : waiting) {
            if (!validator.isOnValidRing(offer) && probe.work() + validator.work() < stepsForScans()) {
                int[] tried = {0};
                probe.scan(offer, ring -> validator.admit(ring) || ++tried[0] >= MOST_RINGS_OF_A_SCAN);
            }
        }
    }

    private void scanForAnyRing() {
        var probe = new RingProbe(open, maxLegs, true);
        BitSet onRings = new BitSet();
        for (int offer : waiting) {
            if (!onRings.get(offer) && probe.work() < stepsForScans()) {
                boolean thorough = probe.scan(offer, ring -> {
                    Arrays.stream(ring).map(index::offerOf).forEach(onRings::set);
                    return true;
                });
                if (thorough && !onRings.get(offer)) {
                    reasons.put(offer, new Reason.NoRing());
                }
            }
        }
    }

    /** Offers that want the same asset share its bounds, so they are searched together. */
    private void branchAndBound(int stepsForAGoal, long steps) {
        var graph = new AssetRateGraph(open, this::sizeable);
        Map<Integer, Map<ReasonEvidence, Integer>> wantsByHub = new TreeMap<>();
        List<ReasonEvidence> all = waiting.stream().map(ReasonEvidence::new).toList();
        for (ReasonEvidence evidence : all) {
            index.wants(evidence.offer)
                    .forEach(want -> wantsByHub
                            .computeIfAbsent(index.hubOf(want), hub -> new LinkedHashMap<>())
                            .put(evidence, want));
        }
        long work = 0;
        for (var target : wantsByHub.entrySet()) {
            var bounds = new BestRateBounds(graph, target.getKey());
            var search = new RingBranchAndBound(graph, bounds, validator, maxLegs, stepsForAGoal);
            for (var entry : target.getValue().entrySet()) {
                if (work + bounds.work() + search.work() > steps) {
                    entry.getKey().doubt();
                } else if (!validator.isOnValidRing(entry.getKey().offer)) {
                    search.examine(entry.getKey(), entry.getValue());
                }
            }
            work += bounds.work() + search.work();
        }
        all.forEach(evidence -> reasons.put(evidence.offer, evidence.reason()));
    }
}
