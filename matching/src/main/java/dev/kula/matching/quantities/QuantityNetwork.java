package dev.kula.matching.quantities;

import dev.kula.matching.graph.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Offers and {@link CounterpartyHubs hubs}, joined by lines. Dead ends that no ring can pass are left out. Immutable. */
final class QuantityNetwork {
    /** Each pass shortens every dead end by one arc. What is left after these only costs time. */
    private static final int MOST_PRUNINGS = 24;

    /** The give lines or the want lines. */
    record LineArcs(ArcAdjacency byOffer, ArcAdjacency byHub) {}

    private final LineLimits lines;
    private final int hubs;
    private final BitSet relays;
    private final int[] lineOf;
    private final int[] hubOf;
    private final LineArcs gives;
    private final LineArcs wants;

    QuantityNetwork(LineLimits lines, int hubs, BitSet relays, IntList arcLines, IntList arcHubs) {
        this.lines = lines;
        this.hubs = hubs;
        this.relays = relays;
        int count = arcLines.size();
        int[] allLines = IntStream.range(0, count).map(arcLines::get).toArray();
        int[] allHubs = IntStream.range(0, count).map(arcHubs::get).toArray();
        int[] allOffers = Arrays.stream(allLines).map(lines.index::offerOf).toArray();
        byte[] sides = new byte[count];
        for (int arc = 0; arc < count; arc++) {
            sides[arc] = (byte) (lines.index.isGive(allLines[arc]) ? 1 : 2);
        }
        int[] live = prune(sides, allOffers, allHubs);
        lineOf = Arrays.stream(live).map(arc -> allLines[arc]).toArray();
        hubOf = Arrays.stream(live).map(arc -> allHubs[arc]).toArray();
        gives = side(Arrays.stream(live).filter(arc -> sides[arc] == 1).toArray(), allLines, allOffers, allHubs);
        wants = side(Arrays.stream(live).filter(arc -> sides[arc] == 2).toArray(), allLines, allOffers, allHubs);
    }

    /** The part of this network that the given lines make up. */
    QuantityNetwork keeping(IntPredicate keepsLine) {
        IntList keptLines = new IntList();
        IntList keptHubs = new IntList();
        for (int arc = 0; arc < lineOf.length; arc++) {
            if (keepsLine.test(lineOf[arc])) {
                keptLines.add(lineOf[arc]);
                keptHubs.add(hubOf[arc]);
            }
        }
        return new QuantityNetwork(lines, hubs, relays, keptLines, keptHubs);
    }

    LineLimits lines() {
        return lines;
    }

    int hubs() {
        return hubs;
    }

    LineArcs gives() {
        return gives;
    }

    LineArcs wants() {
        return wants;
    }

    /** How many legs of the cap it takes to pass through a hub. */
    int legs(int hub) {
        return relays.get(hub) ? 0 : 1;
    }

    /** The offers that may lie on a ring, highest priority first. */
    int[] roots() {
        return IntStream.range(0, lines.index.offers())
                .filter(offer -> gives.byOffer.count(offer) > 0 && wants.byOffer.count(offer) > 0)
                .toArray();
    }

    /** The roots, with those first that have the fewest partners on a side, since others could take these away. */
    int[] rootsScarcestFirst() {
        return Arrays.stream(roots())
                .mapToLong(offer ->
                        (long) Math.min(partners(offer, gives, wants), partners(offer, wants, gives)) << 32 | offer)
                .sorted()
                .mapToInt(key -> (int) key)
                .toArray();
    }

    private static int partners(int offer, LineArcs near, LineArcs far) {
        int fewest = Integer.MAX_VALUE;
        for (int arc = near.byOffer.first[offer]; arc < near.byOffer.first[offer + 1]; arc++) {
            fewest = Math.min(fewest, far.byHub.count(near.byOffer.far[arc]));
        }
        return fewest;
    }

    private LineArcs side(int[] chosen, int[] allLines, int[] allOffers, int[] allHubs) {
        return new LineArcs(
                new ArcAdjacency(lines.index.offers(), chosen, allOffers, allLines, allHubs),
                new ArcAdjacency(hubs, chosen, allHubs, allLines, allOffers));
    }

    /** Keeps the arcs whose offer and hub both have lines on both sides. */
    private int[] prune(byte[] sides, int[] allOffers, int[] allHubs) {
        int[] live = IntStream.range(0, sides.length).toArray();
        int before = -1;
        for (int pass = 0; pass < MOST_PRUNINGS && live.length != before; pass++) {
            before = live.length;
            byte[] atOffer = new byte[lines.index.offers()];
            byte[] atHub = new byte[hubs];
            for (int arc : live) {
                atOffer[allOffers[arc]] |= sides[arc];
                atHub[allHubs[arc]] |= sides[arc];
            }
            live = Arrays.stream(live)
                    .filter(arc -> (atOffer[allOffers[arc]] & atHub[allHubs[arc]]) == (1 | 2))
                    .toArray();
        }
        return live;
    }
}
