package dev.kula.matching.chaining;

import dev.kula.matching.graph.IntList;
import dev.kula.matching.index.MarketIndex;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The chains that lead from a root, or to it, grown one leg at a time. The paper labels an offer once. With rates, a
 * later chain may be the only one that pays, so an offer is labelled again when a chain reaches it at a better rate.
 */
final class ChainTree {
    /** With no cap, a profitable cycle beside the root would keep improving rates along ever longer chains. */
    private static final int MOST_SCANS_OF_AN_OFFER = 16;

    private final ChainingNetwork network;
    private final boolean forward;
    private final MarketIndex index;
    private final Predicate<ChainLabel> closesRing;
    private final @Nullable ChainLabel[] latest;
    private final int[] scans;
    private final @Nullable HubVisit[] visits;
    private final IntList visitedHubs = new IntList();
    private final List<ChainLabel> labels = new ArrayList<>();
    private int root;
    private int firstUnscanned;
    private int depth;
    private long linksTried;

    /** The best rate and the most room that have reached a hub, and the lines that the last such chain could not link to. A later chain that is no better need only try those lines, which keeps a scan linear in the number of lines. */
    private record HubVisit(double gain, double room, IntList passedOver) {}

    /** A forward tree leaves offers by their gives, and a reverse tree by their wants. */
    ChainTree(ChainingNetwork network, boolean forward, Predicate<ChainLabel> closesRing) {
        this.network = network;
        this.forward = forward;
        index = network.index;
        this.closesRing = closesRing;
        latest = new ChainLabel[index.offers()];
        scans = new int[index.offers()];
        visits = new HubVisit[index.hubs()];
    }

    /** Starts again from the root alone, in time that follows the last tree's size and not the market's. */
    void plant(int newRoot) {
        for (ChainLabel label : labels) {
            latest[label.offer()] = null;
            scans[label.offer()] = 0;
        }
        for (int at = 0; at < visitedHubs.size(); at++) {
            visits[visitedHubs.get(at)] = null;
        }
        labels.clear();
        visitedHubs.clear();
        root = newRoot;
        firstUnscanned = 0;
        depth = 0;
        add(ChainLabel.root(root));
    }

    /** Every offer within this many legs of the root has a label. */
    int depth() {
        return depth;
    }

    /** A measure of the work done since the tree was made, which is the same on every machine. */
    long linksTried() {
        return linksTried;
    }

    /** The size of the paper's ScanSet. */
    int unscanned() {
        return labels.size() - firstUnscanned;
    }

    @Nullable
    ChainLabel latest(int offer) {
        return latest[offer];
    }

    /** Grows every chain by one leg, and stops with true as soon as a ring closes. */
    boolean grow() {
        List<ChainLabel> tips = new ArrayList<>(labels.subList(firstUnscanned, labels.size()));
        tips.removeIf(tip -> !isLatest(tip) || ++scans[tip.offer()] > MOST_SCANS_OF_AN_OFFER);
        // With the best rates first, few hubs are scanned twice.
        tips.sort(Comparator.<ChainLabel>comparingDouble(tip -> -tip.reach().gain())
                .thenComparingInt(tip -> network.rank(tip.offer())));
        firstUnscanned = labels.size();
        depth++;
        for (ChainLabel tip : tips) {
            if (scan(tip, false)) {
                return true;
            }
        }
        return followRelays();
    }

    /** Relays are no legs, so what they reach belongs to the same layer. True if a ring closes. */
    boolean followRelays() {
        for (int at = firstUnscanned; at < labels.size(); at++) {
            if (isLatest(labels.get(at)) && scan(labels.get(at), true)) {
                return true;
            }
        }
        return false;
    }

    private boolean scan(ChainLabel tip, boolean relays) {
        int end = forward ? index.firstWant(tip.offer()) : index.endLine(tip.offer());
        for (int line = forward ? index.firstLine(tip.offer()) : index.firstWant(tip.offer()); line < end; line++) {
            if (network.isOpenLine(line) && index.isRelay(index.hubOf(line)) == relays && follow(tip, line)) {
                return true;
            }
        }
        return false;
    }

    private boolean follow(ChainLabel tip, int line) {
        int hub = index.hubOf(line);
        ChainCapacity atHub = extended(tip, line, network.least[line], network.most[line], 0);
        if (atHub == null) {
            return false;
        }
        if (index.counterparties(tip.offer()) != null) {
            return tryAll(tip, line, network.candidates(line), null);
        }
        HubVisit best = visits[hub];
        if (best == null) {
            visitedHubs.add(hub);
        } else if (atHub.gain() <= best.gain() + ChainCapacity.TOLERANCE
                && atHub.room() <= best.room() + ChainCapacity.TOLERANCE) {
            return tryAll(tip, line, best.passedOver(), null);
        }
        HubVisit visit = best == null
                ? new HubVisit(atHub.gain(), atHub.room(), new IntList())
                : new HubVisit(Math.max(atHub.gain(), best.gain()), Math.max(atHub.room(), best.room()), new IntList());
        visits[hub] = visit;
        return tryAll(tip, line, network.candidates(line), visit.passedOver());
    }

    private boolean tryAll(ChainLabel tip, int line, IntList candidates, @Nullable IntList passedOver) {
        candidates.retainIf(network::isOpenLine);
        linksTried += candidates.size();
        for (int at = 0; at < candidates.size(); at++) {
            int farLine = candidates.get(at);
            int offer = index.offerOf(farLine);
            double least = Math.max(network.least[line], network.least[farLine]);
            double most = Math.min(network.most[line], network.most[farLine]);
            boolean linked =
                    least <= most + ChainCapacity.TOLERANCE && index.mayTrade(tip.offer(), offer, index.hubOf(line));
            if (passedOver != null && (!linked || offer == root)) {
                passedOver.add(farLine);
            }
            if (linked && improves(tip, tip.reach().gain() + network.gain[line] + network.gain[farLine], offer)) {
                ChainCapacity reach = extended(tip, line, least, most, network.gain[farLine]);
                if (reach != null && label(tip, line, farLine, reach)) {
                    return true;
                }
            }
        }
        return false;
    }

    private boolean improves(ChainLabel tip, double gain, int offer) {
        ChainLabel earlier = latest[offer];
        return earlier == null
                || offer == root
                || (gain > earlier.reach().gain() + ChainCapacity.TOLERANCE && !tip.passesThrough(offer));
    }

    /** The tip's chain with one more leg, or null if that leg's limits cannot be met. */
    private @Nullable ChainCapacity extended(ChainLabel tip, int line, double least, double most, double arrivingGain) {
        return forward
                ? tip.reach().extended(network.gain[line], least, most, arrivingGain)
                : tip.reach().extended(network.gain[line], -most, -least, arrivingGain);
    }

    private boolean label(ChainLabel tip, int line, int farLine, ChainCapacity reach) {
        int offer = index.offerOf(farLine);
        if (offer == root) {
            return closesRing.test(new ChainLabel(offer, tip, line, farLine, depth, reach, null));
        }
        ChainLabel earlier = latest[offer];
        ChainLabel shorter = earlier != null && earlier.legs() == depth ? earlier.earlier() : earlier;
        ChainLabel label = new ChainLabel(offer, tip, line, farLine, depth, reach, shorter);
        add(label);
        return closesRing.test(label);
    }

    private void add(ChainLabel label) {
        latest[label.offer()] = label;
        labels.add(label);
    }

    @SuppressWarnings("ReferenceEquality") // a label is its own identity
    private boolean isLatest(ChainLabel label) {
        return latest[label.offer()] == label;
    }
}
