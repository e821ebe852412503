package dev.kula.matching.flow;

import java.util.Arrays;

/** The arcs that lead from gives to wants. Each end of a link is a line's number or, if negative, the bitwise complement of a junction's. A junction is a node where many lines meet. Every path through junctions is a leg that the market allows. */
final class FlowLinks {
    private int[] source;
    private int[] sink;
    private int size;
    private long[] junctionLimit = new long[16];
    private int junctions;

    FlowLinks(int expected) {
        source = new int[expected + 1];
        sink = new int[expected + 1];
    }

    void add(int from, int to) {
        if (size == source.length) {
            source = Arrays.copyOf(source, 2 * size);
            sink = Arrays.copyOf(sink, 2 * size);
        }
        source[size] = from;
        sink[size++] = to;
    }

    /** Returns the new junction as an end. The limit holds for each of its links, not for their sum. */
    int junction(long limit) {
        if (junctions == junctionLimit.length) {
            junctionLimit = Arrays.copyOf(junctionLimit, 2 * junctions);
        }
        junctionLimit[junctions] = limit;
        return ~junctions++;
    }

    int size() {
        return size;
    }

    int junctions() {
        return junctions;
    }

    int source(int link) {
        return source[link];
    }

    int sink(int link) {
        return sink[link];
    }

    long junctionLimit(int end) {
        return junctionLimit[~end];
    }
}
