package dev.kula.matching.minimums;

import dev.kula.matching.Give;
import dev.kula.matching.Market;
import dev.kula.matching.Offer;
import dev.kula.matching.Want;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A short way to write an offer. Its owner is the part of its id before any dot. */
final class OfferBuilder {
    private final String id;
    private final List<Give> gives = new ArrayList<>();
    private final List<Want> wants = new ArrayList<>();
    private BigDecimal minWorth = BigDecimal.ZERO;
    private long priority;

    private OfferBuilder(String id) {
        this.id = id;
    }

    static OfferBuilder offer(String id) {
        return new OfferBuilder(id);
    }

    static Market market(OfferBuilder... drafts) {
        return new Market(List.of(), Stream.of(drafts).map(OfferBuilder::done).toList());
    }

    OfferBuilder gives(String asset, long max, long worth) {
        return gives(asset, 0, max, worth);
    }

    OfferBuilder gives(String asset, long min, long max, long worth) {
        gives.add(new Give(asset, BigInteger.valueOf(min), BigInteger.valueOf(max), BigDecimal.valueOf(worth)));
        return this;
    }

    OfferBuilder wants(String asset, long worth) {
        wants.add(Want.of(asset, BigDecimal.valueOf(worth)));
        return this;
    }

    OfferBuilder wants(String asset, long min, long max, long worth) {
        wants.add(new Want(
                asset, BigInteger.valueOf(min), BigInteger.valueOf(max), BigDecimal.valueOf(worth), BigDecimal.ONE, 0));
        return this;
    }

    OfferBuilder minWorth(long worth) {
        minWorth = BigDecimal.valueOf(worth);
        return this;
    }

    OfferBuilder priority(long rank) {
        priority = rank;
        return this;
    }

    Offer done() {
        return new Offer(id, id.replaceAll("\\..*", ""), gives, wants, null, minWorth, null, priority);
    }
}
