package dev.kula.bench.comparison;

import dev.kula.bench.comparison.BenchmarkOutcome.Finished;
import dev.kula.bench.comparison.BenchmarkOutcome.TimedValue;
import dev.kula.bench.markets.MarketFamily;
import dev.kula.bench.markets.MarketSource;
import dev.kula.bench.peers.CpSatPeer;
import dev.kula.bench.peers.GlopPeer;
import dev.kula.bench.peers.MinCostFlowPeers;
import dev.kula.bench.peers.PeerResult;
import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Options;
import dev.kula.matching.Result;
import dev.kula.matching.chaining.ChainingSearch;
import dev.kula.matching.index.CapacityLedger;
import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * One solver on one market under one cap.
 *
 * @param limit how long a search under a cap may take
 * @param repeatFor how long to repeat a run that ends by itself, of which the fastest counts
 */
record BenchmarkRun(BenchmarkedSolver solver, MarketSource source, int cap, Duration limit, Duration repeatFor)
        implements Serializable {
    private static final Duration WARM_UP = Duration.ofSeconds(2);
    private static final Duration WARM_UP_LIMIT = Duration.ofMillis(50);
    private static final int WARM_UP_OFFERS = 200;
    private static final Duration SHORTEST_LIMIT = Duration.ofMillis(2);

    Finished run() {
        warmUp();
        Market market = source.load();
        System.gc();
        boolean searches =
                cap != Options.NO_CAP && solver != BenchmarkedSolver.CHAINING && solver != BenchmarkedSolver.GLOP;
        if (!searches) {
            return fastest(market);
        }
        return solver == BenchmarkedSolver.BEST ? withDoublingLimits(market) : solve(market, limit);
    }

    /** The first market loads classes and native libraries, so the clock starts after it. */
    private void warmUp() {
        solve(MarketFamily.ITEMS.generate(WARM_UP_OFFERS, 0), WARM_UP_LIMIT);
        long started = System.nanoTime();
        for (int seed = 0; since(started).compareTo(WARM_UP) < 0; seed++) {
            MarketFamily family = seed % 2 == 0 ? MarketFamily.ITEMS : MarketFamily.LINKED;
            solve(family.generate(WARM_UP_OFFERS, seed), WARM_UP_LIMIT);
        }
    }

    private Finished fastest(Market market) {
        long started = System.nanoTime();
        Finished first = solve(market, limit);
        Finished fastest = first;
        while (since(started).compareTo(repeatFor) < 0) {
            Finished again = solve(market, limit);
            if (again.answer().time().compareTo(fastest.answer().time()) < 0) {
                fastest = again;
            }
        }
        // Memory is that of one run, since repeats only add garbage.
        return new Finished(fastest.answer(), fastest.optimal(), fastest.solveCall(), List.of(), first.peakBytes());
    }

    /** Kula paces its search by its limit, so each shorter wait is a run of its own, from scratch. */
    private Finished withDoublingLimits(Market market) {
        List<TimedValue> marks = new ArrayList<>();
        long mostHalvings = Math.max(1, limit.dividedBy(SHORTEST_LIMIT));
        for (long divisor = Long.highestOneBit(mostHalvings); ; divisor /= 2) {
            Finished attempt = solve(market, limit.dividedBy(divisor));
            if (divisor == 1 || attempt.optimal()) {
                return new Finished(attempt.answer(), attempt.optimal(), null, marks, PeakMemory.bytes());
            }
            marks.add(attempt.answer());
            // A limit that this run overshot anyway would only repeat it.
            while (divisor > 2
                    && limit.dividedBy(divisor / 2).compareTo(attempt.answer().time()) < 0) {
                divisor /= 2;
            }
        }
    }

    private Finished solve(Market market, Duration searchLimit) {
        Options options = Options.DEFAULT.withMaxLegs(cap);
        long started = System.nanoTime();
        return switch (solver) {
            case BEST -> {
                Result result =
                        Matching.match(market, options.withTimeLimit(cap == Options.NO_CAP ? null : searchLimit));
                yield own(started, result.value().doubleValue(), result.optimal());
            }
            case CHAINING ->
                own(
                        started,
                        Matching.value(market, ChainingSearch.DEFAULT.once(CapacityLedger.of(market), options))
                                .doubleValue(),
                        false);
            case OR_TOOLS -> peer(started, MinCostFlowPeers.orTools(market), List.of());
            case JGRAPHT -> peer(started, MinCostFlowPeers.jGraphT(market), List.of());
            case GLOP -> peer(started, GlopPeer.glop(market), List.of());
            case CP_SAT_CYCLES, CP_SAT_POSITIONS -> {
                CpSatPeer model = solver == BenchmarkedSolver.CP_SAT_CYCLES ? CpSatPeer.CYCLES : CpSatPeer.POSITIONS;
                List<TimedValue> marks = new CopyOnWriteArrayList<>();
                yield peer(
                        started,
                        model.solve(
                                market, cap, searchLimit, value -> marks.add(new TimedValue(since(started), value))),
                        marks);
            }
        };
    }

    private static Finished own(long started, double value, boolean optimal) {
        return new Finished(new TimedValue(since(started), value), optimal, null, List.of(), PeakMemory.bytes());
    }

    private static Finished peer(long started, PeerResult answer, List<TimedValue> marks) {
        var mark = new TimedValue(since(started), (double) answer.value());
        return new Finished(mark, answer.optimal(), answer.solveCall(), marks, PeakMemory.bytes());
    }

    private static Duration since(long nanoTime) {
        return Duration.ofNanos(System.nanoTime() - nanoTime);
    }
}
