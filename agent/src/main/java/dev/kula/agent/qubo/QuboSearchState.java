package dev.kula.agent.qubo;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * An assignment of a problem's bits, with the change in energy that flipping each would cause. Bits that appear in no
 * term are left out.
 */
final class QuboSearchState {
    private final int[] names;
    private final double[] own;
    private final int[][] neighbours;
    private final double[][] couplings;

    /** 1 for a bit that is clear and -1 for one that is set: the way that a flip would move it. */
    private final double[] direction;

    private final double[] change;
    private double energy;

    QuboSearchState(Qubo qubo) {
        names = qubo.terms().stream()
                .flatMapToInt(term -> IntStream.of(term.first(), term.second()))
                .sorted()
                .distinct()
                .toArray();
        own = new double[names.length];
        neighbours = new int[names.length][];
        couplings = new double[names.length][];
        direction = new double[names.length];
        change = new double[names.length];
        int[] degree = new int[names.length];
        for (Qubo.Term term : qubo.terms()) {
            if (term.first() != term.second()) {
                degree[bitOf(term.first())]++;
                degree[bitOf(term.second())]++;
            }
        }
        Arrays.setAll(neighbours, bit -> new int[degree[bit]]);
        Arrays.setAll(couplings, bit -> new double[degree[bit]]);
        qubo.terms()
                .forEach(term -> add(
                        bitOf(term.first()), bitOf(term.second()), term.weight().doubleValue(), degree));
        moveTo(new BitSet());
    }

    private int bitOf(int name) {
        return Arrays.binarySearch(names, name);
    }

    private void add(int first, int second, double weight, int[] unfilled) {
        if (first == second) {
            own[first] += weight;
            return;
        }
        neighbours[first][--unfilled[first]] = second;
        couplings[first][unfilled[first]] = weight;
        neighbours[second][--unfilled[second]] = first;
        couplings[second][unfilled[second]] = weight;
    }

    int size() {
        return names.length;
    }

    double energy() {
        return energy;
    }

    double changeOf(int bit) {
        return change[bit];
    }

    void flip(int bit) {
        double moved = direction[bit];
        energy += change[bit];
        change[bit] = -change[bit];
        direction[bit] = -moved;
        int[] others = neighbours[bit];
        double[] weights = couplings[bit];
        for (int i = 0; i < others.length; i++) {
            change[others[i]] += moved * direction[others[i]] * weights[i];
        }
    }

    /** Recomputes the state for an assignment, which also clears the rounding error that flips accumulate. */
    void moveTo(BitSet bits) {
        Arrays.fill(direction, 1);
        System.arraycopy(own, 0, change, 0, own.length);
        energy = 0;
        bits.stream().forEach(this::flip);
    }

    /** Translates an assignment back to the problem's own bit numbers. */
    BitSet named(BitSet bits) {
        var named = new BitSet();
        bits.stream().forEach(bit -> named.set(names[bit]));
        return named;
    }
}
