package dev.kula.matching.chaining;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The paper's scan routines. A ring closes at an offer that both the forward and the reverse tree have labelled. A
 * one-way scan is the case in which the other tree stays at its root.
 */
final class TwoWayRingScan {
    private final ChainingNetwork network;
    private final ScanDirection scan;
    private final int maxLegs;
    private final Predicate<int[]> breakthrough;
    private final ChainTree forward;
    private final ChainTree reverse;
    private boolean metRelayCycle;

    /** The scan goes on until {@code breakthrough} takes a ring, given as the give and the want line of each leg. */
    TwoWayRingScan(ChainingNetwork network, ScanDirection scan, int maxLegs, Predicate<int[]> breakthrough) {
        this.network = network;
        this.scan = scan;
        this.maxLegs = maxLegs;
        this.breakthrough = breakthrough;
        forward = new ChainTree(network, true, this::meetsReverse);
        reverse = new ChainTree(network, false, this::meetsForward);
    }

    /** Offers rings through the root to the breakthrough, shortest first. */
    void run(int root) {
        metRelayCycle = false;
        forward.plant(root);
        reverse.plant(root);
        boolean done = forward.followRelays() || reverse.followRelays();
        // A tree that cannot grow has already followed every chain that returns to the root.
        while (!done
                && forward.depth() + reverse.depth() < maxLegs
                && forward.unscanned() > 0
                && reverse.unscanned() > 0) {
            done = nextToGrow().grow();
        }
    }

    /** Whether the last root lies on a cycle of relays alone. That is no swap, and its labels may have hidden one. */
    boolean metRelayCycle() {
        return metRelayCycle;
    }

    long linksTried() {
        return forward.linksTried() + reverse.linksTried();
    }

    private ChainTree nextToGrow() {
        return switch (scan) {
            case FORWARD -> forward;
            case REVERSE -> reverse;
            case TWO_WAY -> forward.unscanned() < reverse.unscanned() ? forward : reverse;
        };
    }

    private boolean meetsReverse(ChainLabel out) {
        for (ChainLabel back = reverse.latest(out.offer()); back != null; back = back.earlier()) {
            if (join(out, back)) {
                return true;
            }
        }
        return false;
    }

    private boolean meetsForward(ChainLabel back) {
        for (ChainLabel out = forward.latest(back.offer()); out != null; out = out.earlier()) {
            if (join(out, back)) {
                return true;
            }
        }
        return false;
    }

    private boolean join(ChainLabel out, ChainLabel back) {
        boolean onlyRelays = out.legs() + back.legs() == 0;
        metRelayCycle |= onlyRelays;
        if (onlyRelays || !out.reach().closesWith(back.reach())) {
            return false;
        }
        Deque<Integer> lines = new ArrayDeque<>();
        for (ChainLabel step = out; step.parent() != null; step = step.parent()) {
            lines.addFirst(step.line());
            lines.addFirst(step.parentLine());
        }
        for (ChainLabel step = back; step.parent() != null; step = step.parent()) {
            lines.addLast(step.line());
            lines.addLast(step.parentLine());
        }
        int[] ring = lines.stream().mapToInt(Integer::intValue).toArray();
        Set<Integer> givers = new HashSet<>();
        return IntStream.range(0, ring.length / 2).allMatch(leg -> givers.add(network.index.offerOf(ring[2 * leg])))
                && breakthrough.test(ring);
    }
}
