package dev.kula.matching.explain;

import dev.kula.matching.Line;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import dev.kula.matching.Options;
import dev.kula.matching.Reason;
import dev.kula.matching.Want;
import dev.kula.matching.chaining.RingProbe;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Finds reasons in one market, by the cheapest means that proves them. Work is counted in steps, never in time. */
final class ReasonFinder {
    private static final long STEPS_FOR_A_SCAN = 2_000;
    private static final long LEAST_STEPS_FOR_SCANS = 2_000_000;
    private static final long STEPS_FOR_BOUNDS = 20_000_000;

    /** A quick look at every offer comes before a long one at any, lest a few hard ones use up the steps. */
    private static final int QUICK_LOOK = 2_000;

    private static final int LONG_LOOK = 50_000;

    private static final int MOST_RINGS_OF_A_SCAN = 16;

    /** Up to here, offers share so few assets that bounds by asset are cheaper than a scan for each offer. */
    private static final int FEW_HUBS = 256;

    private final Market market;
    private final Market open;
    private final int maxLegs;
    private final Map<String, Reason> reasons = new HashMap<>();
    private final List<Offer> waiting = new ArrayList<>();
    private final RingValidator witnesses;

    private ReasonFinder(Market market, Options options) {
        this.market = market;
        witnesses = new RingValidator(market, options);
        open = OpenOffers.of(market, witnesses::isSpeck);
        maxLegs = options.maxLegs() == Options.NO_CAP ? Integer.MAX_VALUE : options.maxLegs();
    }

    static Map<String, Reason> into(Market market, List<Offer> offers, Options options) {
        return offers.isEmpty() ? Map.of() : new ReasonFinder(market, options).answer(offers);
    }

    private Map<String, Reason> answer(List<Offer> offers) {
        var givers = new Partners(open, Offer::gives);
        var takers = new Partners(open, Offer::wants);
        for (Offer offer : offers) {
            Reason plain = atFirstSight(offer, givers, takers);
            reasons.put(offer.id(), plain == null ? new Reason.Undecided() : plain);
            waiting.add(open.offer(offer.id()));
        }
        boolean sharesAssets = open.assets().size() <= FEW_HUBS
                && open.offers().stream().allMatch(offer -> offer.counterparties() == null);
        Runnable quickLook = () -> branchAndBound(QUICK_LOOK, STEPS_FOR_BOUNDS);
        Runnable longLook = () -> branchAndBound(LONG_LOOK, STEPS_FOR_BOUNDS / 4);
        List<Runnable> means = sharesAssets
                ? List.of(quickLook, this::scanForAnyRing, longLook)
                : List.of(this::scanForValidRings, this::scanForAnyRing, quickLook, longLook);
        for (Runnable next : means) {
            waiting.removeIf(offer -> witnesses.cover(offer) || !(reasons.get(offer.id()) instanceof Reason.Undecided));
            if (!waiting.isEmpty()) {
                next.run();
            }
        }
        offers.stream().filter(witnesses::cover).forEach(offer -> reasons.put(offer.id(), new Reason.PassedOver()));
        return reasons;
    }

    private @Nullable Reason atFirstSight(Offer stated, Partners givers, Partners takers) {
        Offer offer = open.offer(stated.id());
        if (stated.wants().isEmpty()) {
            return new Reason.NobodyGives();
        }
        if (stated.gives().isEmpty()) {
            return new Reason.NobodyWants();
        }
        if (offer.gives().isEmpty()) {
            return OpenOffers.hasRoom(stated) && !OpenOffers.isFunded(market, stated)
                    ? new Reason.NotFunded()
                    : new Reason.Dust();
        }
        if (!givers.existFor(offer.owner(), offer.wants())) {
            return new Reason.NobodyGives();
        }
        if (!takers.existFor(offer.owner(), offer.gives())) {
            return new Reason.NobodyWants();
        }
        return outOfReach(offer.gives()) || outOfReach(offer.wants()) ? new Reason.MinimumNotMet() : null;
    }

    private static boolean outOfReach(List<? extends Line> lines) {
        return lines.stream().allMatch(line -> line.max() != null && line.min().compareTo(line.max()) > 0);
    }

    private long stepsForScans() {
        return LEAST_STEPS_FOR_SCANS + STEPS_FOR_A_SCAN * waiting.size();
    }

    private void scanForValidRings() {
        var probe = new RingProbe(open, maxLegs);
        for (Offer offer : waiting) {
            if (!witnesses.cover(offer) && probe.work() + witnesses.work() < stepsForScans()) {
                int[] tried = {0};
                probe.scan(offer, ring -> witnesses.admit(ring) || ++tried[0] >= MOST_RINGS_OF_A_SCAN);
            }
        }
    }

    private void scanForAnyRing() {
        var probe = new RingProbe(OpenOffers.linksOf(open), maxLegs);
        Set<String> onRings = new HashSet<>();
        for (Offer offer : waiting) {
            if (!onRings.contains(offer.id()) && probe.work() < stepsForScans()) {
                boolean thorough = probe.scan(offer, ring -> {
                    ring.forEach(passage -> onRings.add(passage.offer().id()));
                    return true;
                });
                if (thorough && !onRings.contains(offer.id())) {
                    reasons.put(offer.id(), new Reason.NoRing());
                }
            }
        }
    }

    /** Offers that want the same asset share its bounds, so they are searched together. */
    private void branchAndBound(int stepsForAGoal, long steps) {
        var graph = new AssetRateGraph(open, witnesses::sizeable);
        Map<Integer, Map<ReasonEvidence, Want>> byTarget = new TreeMap<>();
        List<ReasonEvidence> all = waiting.stream().map(ReasonEvidence::new).toList();
        for (ReasonEvidence evidence : all) {
            for (Want want : evidence.offer.wants()) {
                byTarget.computeIfAbsent(graph.hub(evidence.offer, want), hub -> new LinkedHashMap<>())
                        .put(evidence, want);
            }
        }
        long work = 0;
        for (var target : byTarget.entrySet()) {
            var bounds = new BestRateBounds(graph, target.getKey());
            var search = new RingBranchAndBound(graph, bounds, witnesses, maxLegs, stepsForAGoal);
            for (var entry : target.getValue().entrySet()) {
                if (work + bounds.work() + search.work() > steps) {
                    entry.getKey().doubt();
                } else if (!witnesses.cover(entry.getKey().offer)) {
                    search.examine(entry.getKey(), entry.getValue());
                }
            }
            work += bounds.work() + search.work();
        }
        all.forEach(evidence -> reasons.put(evidence.offer.id(), evidence.reason()));
    }
}
