package dev.kula.matching.flow;

import dev.kula.matching.index.MarketIndex;

/**
 * The paper's network. An offer is an arc from the node where it receives to the node where it gives. A line has a node
 * and an arc of its own only if several links share its limit. Arcs are numbered links first, then offers, then lines.
 */
final class FlowNetwork {
    final FlowMarket market;
    final FlowLinks links;
    final int[] tail;
    final int[] head;

    /** In the form of {@link PackedAmounts}, and never {@link PackedAmounts#NONE}. */
    final long[] capacity;

    /** The capacity of all the offers together, which no arc's exceeds. */
    final long total;

    private int nodes;
    private int arcs;

    FlowNetwork(FlowMarket market, FlowLinks links) {
        this.market = market;
        this.links = links;
        int[] linksOfLine = new int[market.index.lines()];
        int shared = 0;
        for (int link = 0; link < links.size(); link++) {
            shared += links.source(link) >= 0 && ++linksOfLine[links.source(link)] == 2 ? 1 : 0;
            shared += links.sink(link) >= 0 && ++linksOfLine[links.sink(link)] == 2 ? 1 : 0;
        }
        tail = new int[links.size() + market.index.offers() + shared];
        head = new int[tail.length];
        capacity = new long[tail.length];
        nodes = links.junctions();
        arcs = links.size() + market.index.offers();
        long sum = 0;
        for (int offer = 0; offer < market.index.offers(); offer++) {
            sum = market.limits.sum(sum, addOffer(offer, linksOfLine));
        }
        total = sum;
        addLinks(linksOfLine);
    }

    int nodes() {
        return nodes;
    }

    int arcs() {
        return arcs;
    }

    int arcOf(int offer) {
        return links.size() + offer;
    }

    /** The want line that an arc delivers to, or a negative number. */
    int wantOf(int arc) {
        return arc < links.size() ? links.sink(arc) : -1;
    }

    /** The give line that an arc draws on, or a negative number. */
    int giveOf(int arc) {
        return arc < links.size() ? links.source(arc) : -1;
    }

    /** Also replaces the count of links of each of the offer's lines with the node at which they attach. */
    private long addOffer(int offer, int[] linksOfLine) {
        MarketIndex index = market.index;
        PackedAmounts limits = market.limits;
        int firstWant = index.firstWant(offer);
        long most = limits.min(
                market.most[offer],
                limits.min(
                        linked(index.firstLine(offer), firstWant, linksOfLine),
                        linked(firstWant, index.endLine(offer), linksOfLine)));
        int receives = nodes++;
        int gives = nodes++;
        set(arcOf(offer), receives, gives, most);
        for (int line = index.firstLine(offer); line < index.endLine(offer); line++) {
            boolean isGive = line < firstWant;
            boolean ownNode = linksOfLine[line] > 1 && limits.min(most, market.max[line]) != most;
            linksOfLine[line] = ownNode ? nodes++ : isGive ? gives : receives;
            if (ownNode) {
                set(
                        arcs++,
                        isGive ? gives : linksOfLine[line],
                        isGive ? linksOfLine[line] : receives,
                        market.max[line]);
            }
        }
        return most;
    }

    /** The sum of the maximums of those lines in a range that have a link. */
    private long linked(int first, int end, int[] linksOfLine) {
        long sum = 0;
        for (int line = first; line < end; line++) {
            if (linksOfLine[line] > 0) {
                sum = market.limits.sum(sum, market.max[line]);
            }
        }
        return sum;
    }

    private void addLinks(int[] nodeOfLine) {
        for (int link = 0; link < links.size(); link++) {
            int source = links.source(link);
            int sink = links.sink(link);
            long most = market.limits.min(limit(source), limit(sink));
            set(link, source < 0 ? ~source : nodeOfLine[source], sink < 0 ? ~sink : nodeOfLine[sink], most);
        }
    }

    private long limit(int end) {
        return end < 0
                ? market.limits.min(links.junctionLimit(end), total)
                : market.limits.min(market.max[end], capacity[arcOf(market.index.offerOf(end))]);
    }

    private void set(int arc, int from, int to, long most) {
        tail[arc] = from;
        head[arc] = to;
        capacity[arc] = most;
    }
}
