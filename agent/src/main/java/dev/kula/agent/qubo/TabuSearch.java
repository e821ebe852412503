package dev.kula.agent.qubo;

import java.time.Duration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.function.LongPredicate;
import java.util.random.RandomGenerator;

/**
 * One-flip tabu search with restarts, after Glover, Lü and Hao, "Diversification-driven tabu search for unconstrained
 * binary quadratic problems" (2010). Each step makes the best flip that was not made recently, even if it raises the
 * energy. The result is not proven optimal.
 */
public final class TabuSearch {
    private static final long FLIPS_A_BIT = 2000;
    private static final long MOST_LOOKS = 2_000_000_000L;
    private static final long FEWEST_LOOKS = 1_000_000;
    private static final int PATIENCE_A_BIT = 10;
    private static final int TENURE_SPREAD = 10;

    private final QuboSearchState state;
    private final int size;
    private final RandomGenerator random;
    private final LongPredicate isOver;
    private final long[] tabuUntil;
    private final BitSet bits = new BitSet();
    private BitSet best = new BitSet();
    private double bestEnergy;
    private long flips;

    private TabuSearch(QuboSearchState state, long seed, LongPredicate isOver) {
        this.state = state;
        this.size = state.size();
        this.random = new SplittableRandom(seed);
        this.isOver = isOver;
        this.tabuUntil = new long[size];
    }

    /** Makes a number of flips that depends on the size alone, so the same problem and seed give the same bits. */
    public static BitSet minimise(Qubo qubo, long seed) {
        var state = new QuboSearchState(qubo);
        long most = effort(state, MOST_LOOKS);
        return new TabuSearch(state, seed, flips -> flips >= most).run();
    }

    /**
     * Searches until the time is up. It always does a few milliseconds of work, even if setting up used all the time.
     */
    public static BitSet minimise(Qubo qubo, long seed, Duration limit) {
        long began = System.nanoTime();
        var state = new QuboSearchState(qubo);
        long fewest = effort(state, FEWEST_LOOKS);
        return new TabuSearch(
                        state,
                        seed,
                        flips -> flips >= fewest
                                && flips % 64 == 0
                                && Duration.ofNanos(System.nanoTime() - began).compareTo(limit) >= 0)
                .run();
    }

    /** The number of flips to make, given that each flip examines every bit. */
    private static long effort(QuboSearchState state, long mostLooks) {
        return Math.min(FLIPS_A_BIT * state.size(), mostLooks / Math.max(1, state.size()));
    }

    private BitSet run() {
        if (size > 0) {
            descend();
            while (search()) {
                restart();
            }
        }
        return state.named(best);
    }

    /**
     * Greedy descent to a local minimum. One pass can flip many bits, so a huge problem improves even if few tabu steps
     * fit.
     */
    private void descend() {
        for (double before = Double.POSITIVE_INFINITY; state.energy() < before; ) {
            before = state.energy();
            for (int bit = 0; bit < size; bit++) {
                if (state.changeOf(bit) < 0) {
                    flip(bit);
                }
            }
        }
        keepIfBest();
    }

    /** Runs tabu steps until they stop improving. Returns false once the search's budget is spent. */
    private boolean search() {
        double lowest = state.energy();
        for (long idle = 0; idle < (long) PATIENCE_A_BIT * size; idle++) {
            if (isOver.test(flips)) {
                return false;
            }
            int bit = choose(lowest - state.energy());
            flip(bit);
            flips++;
            tabuUntil[bit] = flips + Math.min(size / 100 + 1 + random.nextInt(TENURE_SPREAD), random.nextInt(size));
            if (state.energy() < lowest) {
                lowest = state.energy();
                idle = 0;
                keepIfBest();
            }
        }
        return true;
    }

    /**
     * Picks the best flip. A tabu flip is allowed only if it changes the energy by less than {@code record}. A random
     * starting bit breaks ties.
     */
    private int choose(double record) {
        int start = random.nextInt(size);
        int chosen = start;
        double least = Double.POSITIVE_INFINITY;
        for (int seen = 0, bit = start; seen < size; seen++, bit = bit + 1 == size ? 0 : bit + 1) {
            double change = state.changeOf(bit);
            if (change < least && (tabuUntil[bit] <= flips || change < record)) {
                least = change;
                chosen = bit;
            }
        }
        return chosen;
    }

    /** Restarts from the best assignment so far, with up to about half of its bits flipped at random. */
    private void restart() {
        bits.clear();
        bits.or(best);
        random.ints(1 + random.nextInt(size), 0, size).forEach(bits::flip);
        state.moveTo(bits);
        Arrays.fill(tabuUntil, 0);
        keepIfBest();
    }

    private void flip(int bit) {
        state.flip(bit);
        bits.flip(bit);
    }

    private void keepIfBest() {
        if (state.energy() < bestEnergy) {
            bestEnergy = state.energy();
            best = (BitSet) bits.clone();
        }
    }
}
