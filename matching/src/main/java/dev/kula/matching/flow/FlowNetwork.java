package dev.kula.matching.flow;

/**
 * The paper's network. An offer is an arc from the node where it receives to the node where it gives. A line has a node
 * and an arc of its own only if several links share its limit. Arcs are numbered links first, then offers, then lines.
 */
final class FlowNetwork {
    final FlowMarket book;
    final FlowLinks links;
    final int[] tail;
    final int[] head;

    /** In the form of {@link PackedAmounts}, and never {@link PackedAmounts#NONE}. */
    final long[] capacity;

    /** The capacity of all the offers together, which no arc's exceeds. */
    final long total;

    private int nodes;
    private int arcs;

    FlowNetwork(FlowMarket book, FlowLinks links) {
        this.book = book;
        this.links = links;
        int[] giveLinks = new int[book.gives.size()];
        int[] wantLinks = new int[book.wants.size()];
        int shared = 0;
        for (int link = 0; link < links.size(); link++) {
            shared += links.source(link) >= 0 && ++giveLinks[links.source(link)] == 2 ? 1 : 0;
            shared += links.sink(link) >= 0 && ++wantLinks[links.sink(link)] == 2 ? 1 : 0;
        }
        tail = new int[links.size() + book.offers + shared];
        head = new int[tail.length];
        capacity = new long[tail.length];
        nodes = links.junctions();
        arcs = links.size() + book.offers;
        long sum = 0;
        for (int offer = 0; offer < book.offers; offer++) {
            sum = book.limits.sum(sum, addOffer(offer, giveLinks, wantLinks));
        }
        total = sum;
        addLinks(giveLinks, wantLinks);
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
    private long addOffer(int offer, int[] giveLinks, int[] wantLinks) {
        PackedAmounts limits = book.limits;
        long most = limits.min(
                book.most[offer],
                limits.min(linked(book.gives, offer, giveLinks), linked(book.wants, offer, wantLinks)));
        int receives = nodes++;
        int gives = nodes++;
        set(arcOf(offer), receives, gives, most);
        for (int line = book.gives.first[offer]; line < book.gives.first[offer + 1]; line++) {
            long max = book.gives.max[line];
            boolean ownNode = giveLinks[line] > 1 && limits.min(most, max) != most;
            giveLinks[line] = ownNode ? nodes++ : gives;
            if (ownNode) {
                set(arcs++, gives, giveLinks[line], max);
            }
        }
        for (int line = book.wants.first[offer]; line < book.wants.first[offer + 1]; line++) {
            long max = book.wants.max[line];
            boolean ownNode = wantLinks[line] > 1 && limits.min(most, max) != most;
            wantLinks[line] = ownNode ? nodes++ : receives;
            if (ownNode) {
                set(arcs++, wantLinks[line], receives, max);
            }
        }
        return most;
    }

    private long linked(Lines side, int offer, int[] linkCounts) {
        long sum = 0;
        for (int line = side.first[offer]; line < side.first[offer + 1]; line++) {
            if (linkCounts[line] > 0) {
                sum = book.limits.sum(sum, side.max[line]);
            }
        }
        return sum;
    }

    private void addLinks(int[] giveNode, int[] wantNode) {
        for (int link = 0; link < links.size(); link++) {
            int source = links.source(link);
            int sink = links.sink(link);
            long most = book.limits.min(limit(source, book.gives), limit(sink, book.wants));
            set(link, source < 0 ? ~source : giveNode[source], sink < 0 ? ~sink : wantNode[sink], most);
        }
    }

    private long limit(int end, Lines side) {
        return book.limits.min(links.limit(end, side), end < 0 ? total : capacity[arcOf(side.offer[end])]);
    }

    private void set(int arc, int from, int to, long most) {
        tail[arc] = from;
        head[arc] = to;
        capacity[arc] = most;
    }
}
