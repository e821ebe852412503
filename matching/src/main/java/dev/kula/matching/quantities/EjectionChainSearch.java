package dev.kula.matching.quantities;

import dev.kula.matching.graph.IntList;
import dev.kula.matching.search.TimeBudget;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Ejection chains under annealing. A move forces a ring in, takes from the rings in its way as much as it needs, and
 * refills from the offers that this frees. A move that loses value is kept by chance, and ever more rarely.
 */
final class EjectionChainSearch {
    private static final int BREADTH = 48;
    private static final double HOTTEST = 0.1;
    private static final double NOISE = 1;

    /** A packing of up to this many rings is cheap to copy whenever it is the best so far, so the search may stray far from it. */
    private static final int FEW_RINGS = 64;

    private static final int CHECKPOINTS = 32;

    private final QuantityProblem problem;
    private final LineLimits lines;
    private final QuantityPacking packing;
    private final IntToDoubleFunction netGain;
    private final SplittableRandom random;
    private final QuantityRingFinder finder;
    private final QuantityRingFinder.RingQuery refill;
    private final int[] roots;
    private final List<QuantityRing> ejected = new ArrayList<>();
    private final IntList freed = new IntList();
    private List<RingWithAmount> best;
    private double bestScore;
    private long work;

    /** @param netGain how promising each line is */
    EjectionChainSearch(
            QuantityProblem problem, List<RingWithAmount> start, IntToDoubleFunction netGain, SplittableRandom random) {
        this.problem = problem;
        this.netGain = netGain;
        this.random = random;
        lines = problem.lines();
        packing = problem.pack(start);
        finder = new QuantityRingFinder(problem.network(), problem.cap(), random);
        refill = new QuantityRingFinder.RingQuery(
                line -> packing.isOpen(line) ? lines.gain(line) : QuantityRingFinder.CLOSED,
                0,
                ring -> packing.room(ring) > 0,
                BREADTH,
                false);
        roots = problem.network().roots();
        best = packing.rings();
        bestScore = score();
    }

    /**
     * @param allowance the steps to spend if there is no time limit
     * @param until the share of a time limit at which to stop
     */
    List<RingWithAmount> run(long allowance, double until) {
        TimeBudget budget = problem.budget();
        double from = budget.spent();
        double progress = from < until ? 0 : 1;
        double checkpoint = 0;
        while (progress < 1 && roots.length > 0 && !problem.isSolvedBy(packing.value())) {
            boolean few = packing.size() <= FEW_RINGS;
            move((few ? 1 : HOTTEST) * Math.max(0, 0.9 - progress), few);
            if (few || progress >= checkpoint) {
                remember();
                checkpoint = progress + 1.0 / CHECKPOINTS;
            }
            progress = Math.max(
                    (budget.spent() - from) / (until - from),
                    budget.usesAllItsTime() ? 0 : (double) (work + finder.work()) / allowance);
        }
        remember();
        return best;
    }

    private void remember() {
        if (score() > bestScore) {
            bestScore = score();
            best = packing.rings();
            problem.report(packing.value());
        }
    }

    /** The value, less a tiny cost for each ring, so that of two equal packings the one with fewer swaps wins. */
    private double score() {
        return packing.value() - 1e-11 * lines.legValue() * packing.size();
    }

    private void move(double temperature, boolean wide) {
        long salt = random.nextLong() | 1;
        double noise = lines.legValue() * NOISE * (wide ? 8 * random.nextDouble() : 1);
        var query = new QuantityRingFinder.RingQuery(
                line -> netGain.applyAsDouble(line) + noise * jitter(line, salt),
                QuantityRingFinder.CLOSED,
                ring -> true,
                BREADTH,
                false);
        QuantityRing ring = finder.find(roots[random.nextInt(roots.length)], query);
        double amount = ring == null ? 0 : amountToForce(ring);
        if (ring == null || amount < 1) {
            return;
        }
        double before = score();
        force(ring, amount);
        refill();
        double tolerance = -temperature
                * lines.legValue()
                * (wide ? amount : Math.sqrt(amount))
                * StrictMath.log(1 - random.nextDouble());
        if (score() >= before - tolerance) {
            packing.keep();
        } else {
            packing.undo();
        }
    }

    /** A number from -1/2 to 1/2 that is fixed for one line in one move. */
    private static double jitter(int line, long salt) {
        long mixed = (line + 1) * salt;
        return ((mixed ^ (mixed >>> 32)) * 0x9E3779B97F4A7C15L) * 0x1p-64;
    }

    /** Usually enough to displace one other ring in full, and sometimes only a part of that. */
    private double amountToForce(QuantityRing ring) {
        double own = packing.amount(ring);
        double amount = Double.POSITIVE_INFINITY;
        double most = Double.POSITIVE_INFINITY;
        int[] limits = ring.limits();
        for (int index = 0; index < limits.length; index++) {
            QuantityRing rival = rival(limits[index], ring);
            amount = Math.min(amount, packing.free(limits[index]) + (rival == null ? 0 : packing.amount(rival)));
            most = Math.min(most, Math.floor(packing.capacity(limits[index]) / ring.draws(index)) - own);
        }
        if (random.nextInt(3) == 0) {
            amount = Math.ceil(amount * random.nextDouble() * random.nextDouble());
        }
        amount = Math.min(most, Math.max(amount, ring.least() - own));
        return own + amount >= ring.least() ? amount : 0;
    }

    private void force(QuantityRing ring, double amount) {
        ejected.clear();
        packing.set(ring, packing.amount(ring) + amount);
        for (int limit : ring.limits()) {
            while (packing.free(limit) < 0) {
                QuantityRing rival = rival(limit, ring);
                if (rival == null) {
                    break;
                }
                // The step down to the next double keeps a rounding error from holding up the loop.
                double had = packing.amount(rival);
                double left = Math.floor(Math.min(had + packing.free(limit), Math.nextDown(had)));
                packing.set(rival, left >= rival.least() ? left : 0);
                ejected.add(rival);
            }
        }
    }

    private void refill() {
        freed.clear();
        for (QuantityRing ring : ejected) {
            int[] path = ring.path();
            work += 4L * path.length;
            for (int leg = 0; leg < path.length; leg += 2) {
                freed.add(lines.index.offerOf(path[leg]));
            }
        }
        int offset = freed.size() == 0 ? 0 : random.nextInt(freed.size());
        for (int index = 0; index < freed.size(); index++) {
            int root = freed.get((offset + index) % freed.size());
            for (QuantityRing ring = finder.find(root, refill); ring != null; ring = finder.find(root, refill)) {
                packing.addUpTo(ring, Double.POSITIVE_INFINITY);
            }
        }
    }

    /** Any other ring that draws on the limit. */
    private @Nullable QuantityRing rival(int limit, QuantityRing ring) {
        List<QuantityRing> users = packing.users(limit);
        int offset = users.size() < 2 ? 0 : random.nextInt(users.size());
        for (int index = 0; index < users.size(); index++) {
            QuantityRing user = users.get((offset + index) % users.size());
            if (!user.equals(ring)) {
                return user;
            }
        }
        return null;
    }
}
