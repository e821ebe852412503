package dev.kula.matching.chaining;

import dev.kula.matching.Give;
import dev.kula.matching.Line;
import dev.kula.matching.Offer;
import dev.kula.matching.amounts.Logarithms;
import dev.kula.matching.search.IntList;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** All the give lines of a market, or all its want lines, numbered: the asset nodes of G* labelled S, or R. */
final class Side<L extends Line> {
    private final List<Offer> offers;
    private final List<L> lines;
    private final int[] firstOfOffer;
    private final int[] offerOf;
    private final int[] hubOf;
    private final double[] gainOf;
    private final double[] leastOf;
    private final double[] mostOf;
    private final boolean[] open;
    private final int[] openOfOffer;
    private final List<IntList> byHub = new ArrayList<>();
    private final Map<Integer, Map<String, IntList>> byHubAndOwner = new HashMap<>();
    private final Map<Circle, IntList> byCircle = new HashMap<>();

    private record Circle(int hub, Set<String> owners) {}

    Side(List<Offer> offers, Function<Offer, List<L>> linesOf, Hubs hubs) {
        this.offers = offers;
        lines = offers.stream().flatMap(offer -> linesOf.apply(offer).stream()).toList();
        firstOfOffer = new int[offers.size() + 1];
        openOfOffer = new int[offers.size()];
        offerOf = new int[lines.size()];
        hubOf = new int[lines.size()];
        gainOf = new double[lines.size()];
        leastOf = new double[lines.size()];
        mostOf = new double[lines.size()];
        open = new boolean[lines.size()];
        Arrays.fill(open, true);
        for (int offer = 0; offer < offers.size(); offer++) {
            openOfOffer[offer] = linesOf.apply(offers.get(offer)).size();
            firstOfOffer[offer + 1] = firstOfOffer[offer] + openOfOffer[offer];
            for (int line = first(offer); line < end(offer); line++) {
                gainOf[line] = gainOf(lines.get(line));
                offerOf[line] = offer;
                hubOf[line] = hubs.of(lines.get(line).asset(), offers.get(offer).owner());
                listAt(hubOf[line]).add(line);
            }
        }
    }

    int size() {
        return lines.size();
    }

    L line(int line) {
        return lines.get(line);
    }

    int first(int offer) {
        return firstOfOffer[offer];
    }

    int end(int offer) {
        return firstOfOffer[offer + 1];
    }

    int offer(int line) {
        return offerOf[line];
    }

    int hub(int line) {
        return hubOf[line];
    }

    /** The line's term in the logarithm of a ring's product of rates. A ring can close if the terms sum to 0 or more. */
    double gain(int line) {
        return gainOf[line];
    }

    /** The logarithm of the least amount that the line moves in a swap. */
    double least(int line) {
        return leastOf[line];
    }

    /** The logarithm of the most that it can still move. */
    double most(int line) {
        return mostOf[line];
    }

    void limit(int line, BigInteger least, @Nullable BigInteger most) {
        leastOf[line] = Logarithms.log10(new BigDecimal(least));
        mostOf[line] = most == null ? Double.POSITIVE_INFINITY : Logarithms.log10(new BigDecimal(most));
    }

    boolean isOpen(int line) {
        return open[line];
    }

    boolean hasOpenLine(int offer) {
        return openOfOffer[offer] > 0;
    }

    void close(int line) {
        if (open[line]) {
            open[line] = false;
            openOfOffer[offerOf[line]]--;
        }
    }

    void closeAll(int offer) {
        for (int line = first(offer); line < end(offer); line++) {
            close(line);
        }
    }

    /** The lines at a hub, in the order of their offers. A caller may drop the closed ones. */
    IntList listAt(int hub) {
        while (byHub.size() <= hub) {
            byHub.add(new IntList());
        }
        return byHub.get(hub);
    }

    /** The same for some owners only, found in time that follows their number and not the size of the hub. */
    IntList listAt(int hub, Set<String> owners) {
        return byCircle.computeIfAbsent(new Circle(hub, owners), circle -> {
            Map<String, IntList> byOwner = byHubAndOwner.computeIfAbsent(hub, this::groupByOwner);
            IntList found = new IntList();
            for (String owner : owners) {
                IntList owned = byOwner.get(owner);
                for (int index = 0; owned != null && index < owned.size(); index++) {
                    found.add(owned.get(index));
                }
            }
            found.sort();
            return found;
        });
    }

    /** Giving what is worth nothing makes up even for receiving what is worth nothing. */
    private static double gainOf(Line line) {
        double log = Logarithms.log10(line.worth());
        if (line instanceof Give) {
            return line.worth().signum() == 0 ? -2 * log : -log;
        }
        return log;
    }

    private Map<String, IntList> groupByOwner(int hub) {
        Map<String, IntList> byOwner = new HashMap<>();
        IntList all = listAt(hub);
        for (int index = 0; index < all.size(); index++) {
            String owner = offers.get(offer(all.get(index))).owner();
            byOwner.computeIfAbsent(owner, key -> new IntList()).add(all.get(index));
        }
        return byOwner;
    }
}
