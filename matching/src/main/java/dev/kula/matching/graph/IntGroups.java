package dev.kula.matching.graph;

import java.util.Arrays;

/** The numbers from 0 up, sorted by a key. Those of one key lie from {@code start[key]} to {@code start[key + 1]}. */
public final class IntGroups {
    public final int[] start;
    public final int[] members;

    /** A number whose key is negative is left out. */
    public IntGroups(int keys, int[] keyOf) {
        start = new int[keys + 1];
        for (int key : keyOf) {
            if (key >= 0) {
                start[key]++;
            }
        }
        for (int key = 0; key < keys; key++) {
            start[key + 1] += start[key];
        }
        members = new int[start[keys]];
        for (int member = keyOf.length - 1; member >= 0; member--) {
            if (keyOf[member] >= 0) {
                members[--start[keyOf[member]]] = member;
            }
        }
    }

    public int size(int key) {
        return start[key + 1] - start[key];
    }

    public int[] of(int key) {
        return Arrays.copyOfRange(members, start[key], start[key + 1]);
    }
}
