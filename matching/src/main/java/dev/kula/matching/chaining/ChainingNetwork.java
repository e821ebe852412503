package dev.kula.matching.chaining;

import dev.kula.matching.Give;
import dev.kula.matching.Line;
import dev.kula.matching.Swap;
import dev.kula.matching.amounts.Logarithms;
import dev.kula.matching.amounts.RingQuote;
import dev.kula.matching.graph.IntList;
import dev.kula.matching.index.CapacityLedger;
import dev.kula.matching.index.MarketIndex;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The paper's network G*: which lines are still open, and their rates and limits as logarithms. A linking arc joins a give
 * to a want at the same hub. Those arcs can number the square of the lines, so they are listed only on demand.
 */
final class ChainingNetwork {
    final MarketIndex index;
    /** By line: its term in the logarithm of a ring's product of rates. A ring can close if the terms sum to 0 or more. */
    final double[] gain;
    /** By line: the logarithms of the least that it moves in a ring, and of the most that it can still move. */
    final double[] least;

    final double[] most;

    private final CapacityLedger ledger;
    private final boolean isRanked;
    private final boolean[] closed;
    /** By offer: how many of its gives are open, and how many of its wants. */
    private final int[] openGives;

    private final int[] openWants;
    /** Kept for each side of each hub, and then for each line that names counterparties. */
    private final @Nullable IntList[] candidates;

    private ChainingNetwork(CapacityLedger ledger, boolean isRanked) {
        this.ledger = ledger;
        this.isRanked = isRanked;
        index = ledger.index();
        gain = new double[index.lines()];
        least = new double[index.lines()];
        most = new double[index.lines()];
        closed = new boolean[index.lines()];
        openGives = new int[index.offers()];
        openWants = new int[index.offers()];
        Arrays.setAll(openGives, offer -> index.firstWant(offer) - index.firstLine(offer));
        Arrays.setAll(openWants, offer -> index.endLine(offer) - index.firstWant(offer));
        candidates = new IntList[2 * index.hubs() + index.lines()];
    }

    /**
     * The network spends from the ledger.
     *
     * @param isRanked whether the order of the offers also decides which of a ScanSet is scanned first
     */
    static ChainingNetwork of(CapacityLedger ledger, boolean isRanked) {
        ChainingNetwork network = new ChainingNetwork(ledger, isRanked);
        for (int line = 0; line < network.index.lines(); line++) {
            network.gain[line] = gainOf(network.index.line(line));
            network.least[line] = Logarithms.log10(network.index.leastInRing(line));
            network.update(line);
        }
        network.prune();
        return network;
    }

    /** A network with no rates and no limits, in which any ring closes. */
    static ChainingNetwork ofLinksAlone(CapacityLedger ledger) {
        ChainingNetwork network = new ChainingNetwork(ledger, false);
        network.prune();
        return network;
    }

    /** An offer's turn within a ScanSet; equals keep the order in which they were labelled. */
    int rank(int offer) {
        return isRanked ? offer : 0;
    }

    boolean isOpenLine(int line) {
        return !closed[line];
    }

    boolean isOpen(int offer) {
        return openGives[offer] > 0 && openWants[offer] > 0;
    }

    void close(int offer) {
        Arrays.fill(closed, index.firstLine(offer), index.endLine(offer), true);
        openGives[offer] = 0;
        openWants[offer] = 0;
    }

    /** The lines that this one might link to. A caller may drop the closed ones. */
    IntList candidates(int line) {
        int place = index.isRestricted(line)
                ? 2 * index.hubs() + line
                : 2 * index.hubOf(line) + (index.isGive(line) ? 1 : 0);
        IntList list = candidates[place];
        if (list == null) {
            list = IntList.of(index.candidates(line));
            list.retainIf(this::isOpenLine);
            candidates[place] = list;
        }
        return list;
    }

    /** Spends what the ring can carry, and returns its swap; or nothing if no amounts fit. */
    Optional<Swap> send(int[] ring) {
        return RingQuote.of(ledger, ring).map(quote -> {
            quote.spendFrom(ledger, this::update);
            return quote.swap();
        });
    }

    private void update(int line) {
        if (!closed[line]) {
            BigInteger left = ledger.most(line);
            most[line] = left == null ? Double.POSITIVE_INFINITY : Logarithms.log10(left);
            if (left != null && left.compareTo(index.leastInRing(line)) < 0) {
                closeLine(line);
            }
        }
    }

    /** The last line of a side closes its whole offer. */
    private void closeLine(int line) {
        closed[line] = true;
        if (--(index.isGive(line) ? openGives : openWants)[index.offerOf(line)] == 0) {
            close(index.offerOf(line));
        }
    }

    /** Closes each line that has no linking arc, and each offer that is then left with nothing to give or to want. */
    private void prune() {
        IntStream.range(0, index.offers()).filter(offer -> !isOpen(offer)).forEach(this::close);
        for (boolean giving : List.of(true, false)) {
            for (int line = 0; line < index.lines(); line++) {
                if (!closed[line] && index.isGive(line) == giving && !hasLink(line)) {
                    closeLine(line);
                }
            }
        }
    }

    private boolean hasLink(int line) {
        IntList others = candidates(line);
        for (int at = 0; at < others.size(); at++) {
            int other = others.get(at);
            if (!closed[other] && index.mayTrade(index.offerOf(line), index.offerOf(other), index.hubOf(line))) {
                return true;
            }
        }
        return false;
    }

    /** Giving what is worth nothing makes up even for receiving what is worth nothing. */
    private static double gainOf(Line line) {
        double log = Logarithms.log10(line.worth());
        if (line instanceof Give) {
            return line.worth().signum() == 0 ? -2 * log : -log;
        }
        return log;
    }
}
