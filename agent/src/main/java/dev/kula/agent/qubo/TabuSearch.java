package dev.kula.agent.qubo;

import java.time.Duration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.function.LongPredicate;
import java.util.random.RandomGenerator;

/**
 * One-flip tabu search with restarts, after Glover, Lü and Hao, "Diversification-driven tabu search for unconstrained
 * binary quadratic problems" (2010). It takes the best flip that was not made lately, even uphill. It proves nothing.
 */
public final class TabuSearch {
    private static final long FLIPS_A_BIT = 2000;
    private static final long MOST_LOOKS = 2_000_000_000L;
    private static final long FEWEST_LOOKS = 1_000_000;
    private static final int PATIENCE_A_BIT = 10;
    private static final int TENURE_SPREAD = 10;

    private final QuboSearchState landscape;
    private final int size;
    private final RandomGenerator random;
    private final LongPredicate isOver;
    private final long[] tabuUntil;
    private final BitSet bits = new BitSet();
    private BitSet best = new BitSet();
    private double bestEnergy;
    private long flips;

    private TabuSearch(QuboSearchState landscape, long seed, LongPredicate isOver) {
        this.landscape = landscape;
        this.size = landscape.size();
        this.random = new SplittableRandom(seed);
        this.isOver = isOver;
        this.tabuUntil = new long[size];
    }

    /** Makes a number of flips that depends on the size alone, so the same problem and seed give the same bits. */
    public static BitSet minimise(Qubo qubo, long seed) {
        var landscape = new QuboSearchState(qubo);
        long most = effort(landscape, MOST_LOOKS);
        return new TabuSearch(landscape, seed, flips -> flips >= most).run();
    }

    /** Searches until the time is up, and for a few milliseconds' work even if starting took all of it. */
    public static BitSet minimise(Qubo qubo, long seed, Duration limit) {
        long began = System.nanoTime();
        var landscape = new QuboSearchState(qubo);
        long fewest = effort(landscape, FEWEST_LOOKS);
        return new TabuSearch(
                        landscape,
                        seed,
                        flips -> flips >= fewest
                                && flips % 64 == 0
                                && Duration.ofNanos(System.nanoTime() - began).compareTo(limit) >= 0)
                .run();
    }

    /** In flips, each of which looks at every bit. */
    private static long effort(QuboSearchState landscape, long mostLooks) {
        return Math.min(FLIPS_A_BIT * landscape.size(), mostLooks / Math.max(1, landscape.size()));
    }

    private BitSet run() {
        if (size > 0) {
            descend();
            while (search()) {
                restart();
            }
        }
        return landscape.named(best);
    }

    /** Costs a pass over the terms where a tabu step costs one over the bits, so a huge problem gets somewhere too. */
    private void descend() {
        for (double before = Double.POSITIVE_INFINITY; landscape.energy() < before; ) {
            before = landscape.energy();
            for (int bit = 0; bit < size; bit++) {
                if (landscape.changeOf(bit) < 0) {
                    flip(bit);
                }
            }
        }
        keepIfBest();
    }

    /** Goes on until it has found nothing lower for a while. False once the effort is spent. */
    private boolean search() {
        double lowest = landscape.energy();
        for (long idle = 0; idle < (long) PATIENCE_A_BIT * size; idle++) {
            if (isOver.test(flips)) {
                return false;
            }
            int bit = choose(lowest - landscape.energy());
            flip(bit);
            flips++;
            tabuUntil[bit] = flips + Math.min(size / 100 + 1 + random.nextInt(TENURE_SPREAD), random.nextInt(size));
            if (landscape.energy() < lowest) {
                lowest = landscape.energy();
                idle = 0;
                keepIfBest();
            }
        }
        return true;
    }

    /** A tabu flip is allowed if it changes the energy by less than {@code record}. Ties go by a random starting place. */
    private int choose(double record) {
        int start = random.nextInt(size);
        int chosen = start;
        double least = Double.POSITIVE_INFINITY;
        for (int seen = 0, bit = start; seen < size; seen++, bit = bit + 1 == size ? 0 : bit + 1) {
            double change = landscape.changeOf(bit);
            if (change < least && (tabuUntil[bit] <= flips || change < record)) {
                least = change;
                chosen = bit;
            }
        }
        return chosen;
    }

    /** From the best bits so far, of which a few or up to half are flipped. */
    private void restart() {
        bits.clear();
        bits.or(best);
        random.ints(1 + random.nextInt(size), 0, size).forEach(bits::flip);
        landscape.moveTo(bits);
        Arrays.fill(tabuUntil, 0);
        keepIfBest();
    }

    private void flip(int bit) {
        landscape.flip(bit);
        bits.flip(bit);
    }

    private void keepIfBest() {
        if (landscape.energy() < bestEnergy) {
            bestEnergy = landscape.energy();
            best = (BitSet) bits.clone();
        }
    }
}
