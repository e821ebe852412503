package dev.kula.matching.graph;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;

/** Sorts ints by a key without boxing them. Equal keys keep their order, so sorts can be chained, last key first. */
public final class IntSort {
    private IntSort() {}

    public static int[] byKey(int[] values, IntToLongFunction keyOf) {
        long[] keys = new long[values.length];
        Arrays.setAll(keys, at -> keyOf.applyAsLong(values[at]));
        long[] levels = keys.clone();
        Arrays.sort(levels);
        // A key's rank leaves room for its place in the same long.
        Arrays.setAll(keys, at -> (long) Arrays.binarySearch(levels, keys[at]) << Integer.SIZE | at);
        Arrays.sort(keys);
        int[] sorted = new int[values.length];
        Arrays.setAll(sorted, at -> values[(int) keys[at]]);
        return sorted;
    }

    public static int[] byDoubleKey(int[] values, IntToDoubleFunction keyOf) {
        return byKey(values, value -> {
            long bits = Double.doubleToLongBits(keyOf.applyAsDouble(value));
            return bits ^ (bits >> (Long.SIZE - 1) >>> 1);
        });
    }
}
