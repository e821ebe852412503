package dev.kula.matching.chaining;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The chains that lead from a root, or to it, grown one leg at a time. The paper labels an offer once. With rates, a
 * later chain may be the only one that pays, so an offer is labelled again when a chain reaches it at a better rate.
 */
final class Tree {
    /** Rates that differ by less than this are taken as equal; the logarithms are not much more exact. */
    static final double TOLERANCE = 1e-10;

    /** With no cap, a profitable cycle beside the root would keep improving rates along ever longer chains. */
    private static final int MOST_SCANS_OF_AN_OFFER = 16;

    private final Network network;
    private final Side<?> near;
    private final Side<?> far;
    private final Predicate<Label> closesRing;
    private final @Nullable Label[] latest;
    private final int[] scans;
    private final @Nullable HubVisit[] visits;
    private final IntList visitedHubs = new IntList();
    private final List<Label> labels = new ArrayList<>();
    private int root;
    private int firstUnscanned;
    private int depth;

    /**
     * The best rate that has reached a hub, and the lines that it could not be passed to. A chain with no better rate
     * need only try those, which keeps a scan linear in the lines.
     */
    private record HubVisit(double gain, IntList passedOver) {}

    /** A forward tree leaves offers by their give lines, which are {@code near}; a reverse tree by their wants. */
    Tree(Network network, Side<?> near, Side<?> far, Predicate<Label> closesRing) {
        this.network = network;
        this.near = near;
        this.far = far;
        this.closesRing = closesRing;
        latest = new Label[network.size()];
        scans = new int[network.size()];
        visits = new HubVisit[network.hubs().size()];
    }

    /** Starts again from the root alone, in time that follows the last tree's size and not the market's. */
    void plant(int newRoot) {
        for (Label label : labels) {
            latest[label.offer] = null;
            scans[label.offer] = 0;
        }
        for (int index = 0; index < visitedHubs.size(); index++) {
            visits[visitedHubs.get(index)] = null;
        }
        labels.clear();
        visitedHubs.clear();
        root = newRoot;
        firstUnscanned = 0;
        depth = 0;
        add(Label.root(root));
    }

    /** Every offer within this many legs of the root has a label. */
    int depth() {
        return depth;
    }

    /** The size of the paper's ScanSet. */
    int unscanned() {
        return labels.size() - firstUnscanned;
    }

    @Nullable
    Label latest(int offer) {
        return latest[offer];
    }

    /** Grows every chain by one leg, and stops with true as soon as a ring closes. */
    boolean grow() {
        List<Label> tips = new ArrayList<>(labels.subList(firstUnscanned, labels.size()));
        tips.removeIf(tip -> !isLatest(tip) || ++scans[tip.offer] > MOST_SCANS_OF_AN_OFFER);
        firstUnscanned = labels.size();
        depth++;
        for (Label tip : tips) {
            if (scan(tip, false)) {
                return true;
            }
        }
        return followRelays();
    }

    /** Relays are no legs, so what they reach belongs to the same layer. True if a ring closes. */
    boolean followRelays() {
        for (int index = firstUnscanned; index < labels.size(); index++) {
            if (isLatest(labels.get(index)) && scan(labels.get(index), true)) {
                return true;
            }
        }
        return false;
    }

    private boolean scan(Label tip, boolean relays) {
        for (int line = near.first(tip.offer); line < near.end(tip.offer); line++) {
            if (near.isOpen(line) && network.hubs().isRelay(near.hub(line)) == relays && follow(tip, line)) {
                return true;
            }
        }
        return false;
    }

    private boolean follow(Label tip, int line) {
        int hub = near.hub(line);
        double gain = tip.gain + near.gain(line);
        HubVisit visit = visits[hub];
        boolean choosy = network.isChoosy(tip.offer);
        if (!choosy && visit != null && gain <= visit.gain() + TOLERANCE) {
            return tryAll(tip, line, visit.passedOver(), null);
        }
        return tryAll(tip, line, network.candidates(tip.offer, hub, far), choosy ? null : visit(hub, gain));
    }

    private boolean tryAll(Label tip, int line, IntList candidates, @Nullable IntList passedOver) {
        int hub = near.hub(line);
        double gain = tip.gain + near.gain(line);
        candidates.retainIf(far::isOpen);
        for (int index = 0; index < candidates.size(); index++) {
            int farLine = candidates.get(index);
            int offer = far.offer(farLine);
            boolean linked = network.areLinked(tip.offer, offer, hub);
            if (passedOver != null && (!linked || offer == root)) {
                passedOver.add(farLine);
            }
            if (linked && reach(tip, line, farLine, gain + far.gain(farLine))) {
                return true;
            }
        }
        return false;
    }

    private IntList visit(int hub, double gain) {
        IntList passedOver = new IntList();
        visits[hub] = new HubVisit(gain, passedOver);
        visitedHubs.add(hub);
        return passedOver;
    }

    private boolean reach(Label tip, int line, int farLine, double gain) {
        int offer = far.offer(farLine);
        if (offer == root) {
            return closesRing.test(new Label(offer, tip, line, farLine, depth, gain, null));
        }
        Label earlier = latest[offer];
        if (earlier != null && (gain <= earlier.gain + TOLERANCE || tip.passesThrough(offer))) {
            return false;
        }
        Label shorter = earlier != null && earlier.legs == depth ? earlier.earlier : earlier;
        Label label = new Label(offer, tip, line, farLine, depth, gain, shorter);
        add(label);
        return closesRing.test(label);
    }

    private void add(Label label) {
        latest[label.offer] = label;
        labels.add(label);
    }

    @SuppressWarnings("ReferenceEquality") // a label is its own identity
    private boolean isLatest(Label label) {
        return latest[label.offer] == label;
    }
}
