package dev.kula.matching.graph;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** A growing list of ints, with no boxing. */
public final class IntList {
    private int[] values = new int[4];
    private int size;

    public static IntList of(int[] first) {
        IntList list = new IntList();
        list.values = Arrays.copyOf(first, Math.max(1, first.length));
        list.size = first.length;
        return list;
    }

    public int size() {
        return size;
    }

    public int get(int index) {
        return values[index];
    }

    public void add(int value) {
        if (size == values.length) {
            values = Arrays.copyOf(values, 2 * size);
        }
        values[size++] = value;
    }

    public int[] toArray() {
        return Arrays.copyOf(values, size);
    }

    public void clear() {
        size = 0;
    }

    /** Keeps the order of what remains. */
    public void retainIf(IntPredicate keep) {
        int kept = 0;
        for (int index = 0; index < size; index++) {
            if (keep.test(values[index])) {
                values[kept++] = values[index];
            }
        }
        size = kept;
    }

    public void sort() {
        Arrays.sort(values, 0, size);
    }
}
