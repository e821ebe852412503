package dev.kula.matching.chaining;

import dev.kula.matching.Give;
import dev.kula.matching.Offer;
import dev.kula.matching.Want;
import dev.kula.matching.search.IntList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The paper's network G*, and which parts of it are still open. A linking arc joins a give line to a want line at
 * the same hub. Those arcs can number the square of the lines, so they are enumerated on demand and never stored.
 */
final class ChainingNetwork {
    private final List<Offer> offers;
    private final boolean ranked;
    private final int[] ownerOf;
    private final boolean[] choosy;
    private final Hubs hubs = new Hubs();
    private final Side<Give> gives;
    private final Side<Want> wants;

    /** @param ranked whether the order of the offers also decides which of a ScanSet is scanned first */
    ChainingNetwork(List<Offer> offers, boolean ranked) {
        this.ranked = ranked;
        this.offers = offers;
        gives = new Side<>(offers, Offer::gives, hubs);
        wants = new Side<>(offers, Offer::wants, hubs);
        ownerOf = new int[offers.size()];
        choosy = new boolean[offers.size()];
        Map<String, Integer> owners = new HashMap<>();
        for (int offer = 0; offer < offers.size(); offer++) {
            ownerOf[offer] = owners.computeIfAbsent(offers.get(offer).owner(), owner -> owners.size());
            choosy[offer] = offers.get(offer).counterparties() != null;
        }
    }

    int size() {
        return offers.size();
    }

    Offer offer(int offer) {
        return offers.get(offer);
    }

    /** An offer's turn within a ScanSet; equals keep the order in which they were labelled. */
    int rank(int offer) {
        return ranked ? offer : 0;
    }

    Hubs hubs() {
        return hubs;
    }

    Side<Give> gives() {
        return gives;
    }

    Side<Want> wants() {
        return wants;
    }

    /** Whether the offer names its counterparties. */
    boolean isChoosy(int offer) {
        return choosy[offer];
    }

    boolean isOpen(int offer) {
        return gives.hasOpenLine(offer) && wants.hasOpenLine(offer);
    }

    void close(int offer) {
        gives.closeAll(offer);
        wants.closeAll(offer);
    }

    /** Closes a line, and with the last line of a side its whole offer. */
    void close(Side<?> side, int line) {
        side.close(line);
        if (!side.hasOpenLine(side.offer(line))) {
            close(side.offer(line));
        }
    }

    /** The lines on the far side that an offer might link to at a hub; {@link #areLinked} has the last word. */
    IntList candidates(int offer, int hub, Side<?> far) {
        Set<String> owners = offers.get(offer).counterparties();
        return owners == null || hubs.isRelay(hub) ? far.listAt(hub) : far.listAt(hub, owners);
    }

    /** Whether two offers with lines at a hub are the paper's neighbours. A relay's hub has one owner only. */
    boolean areLinked(int first, int second, int hub) {
        if (ownerOf[first] == ownerOf[second]) {
            return hubs.isRelay(hub);
        }
        return dealsWith(first, second) && dealsWith(second, first);
    }

    /** Drops each line that has no linking arc, and each offer that is then left with nothing to give or to want. */
    void prune() {
        for (int offer = 0; offer < size(); offer++) {
            if (!isOpen(offer)) {
                close(offer);
            }
        }
        prune(gives, wants);
        prune(wants, gives);
    }

    private void prune(Side<?> near, Side<?> far) {
        for (int hub = 0; hub < hubs.size(); hub++) {
            far.listAt(hub).retainIf(far::isOpen);
        }
        for (int line = 0; line < near.size(); line++) {
            if (near.isOpen(line) && !hasLink(near.offer(line), near.hub(line), far)) {
                close(near, line);
            }
        }
    }

    private boolean hasLink(int offer, int hub, Side<?> far) {
        IntList candidates = candidates(offer, hub, far);
        for (int index = 0; index < candidates.size(); index++) {
            int line = candidates.get(index);
            if (far.isOpen(line) && areLinked(offer, far.offer(line), hub)) {
                return true;
            }
        }
        return false;
    }

    private boolean dealsWith(int offer, int other) {
        return !choosy[offer] || offers.get(offer).dealsWith(offers.get(other).owner());
    }
}
