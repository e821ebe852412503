package dev.kula.matching.flow;

import dev.kula.matching.graph.IntList;
import java.util.Arrays;

/** The arcs that lead from gives to wants. Each end of a link is a line's number or, if negative, the bitwise complement of a junction's. A junction is a node where many lines meet. Every path through junctions is a leg that the market allows. */
final class FlowLinks {
    private final IntList source = new IntList();
    private final IntList sink = new IntList();
    private long[] junctionLimit = new long[16];
    private int junctions;

    void add(int from, int to) {
        source.add(from);
        sink.add(to);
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
        return source.size();
    }

    int junctions() {
        return junctions;
    }

    int source(int link) {
        return source.get(link);
    }

    int sink(int link) {
        return sink.get(link);
    }

    long junctionLimit(int end) {
        return junctionLimit[~end];
    }
}
