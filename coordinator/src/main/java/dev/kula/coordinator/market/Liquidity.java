package dev.kula.coordinator.market;

import dev.kula.coordinator.book.OwnerAssetKey;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.offer.OfferFill;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.Map;

/** What is left of the offers and of their owners' funds while one request uses them up, and the work that it may do. */
final class Liquidity {
    private static final int MOST_STEPS = 300_000;

    private final TradableBook book;
    private final OwnerFunds funds;
    private final Map<OwnerAssetKey, BigInteger> confirmed = new HashMap<>();
    private final Map<OwnerAssetKey, BigInteger> spent = new HashMap<>();
    private final Map<Bytes32, TradableOffer> used = new HashMap<>();
    private long steps;
    private boolean tookShortcut;

    Liquidity(TradableBook book, OwnerFunds funds) {
        this.book = book;
        this.funds = funds;
    }

    TradableBook book() {
        return book;
    }

    /** Whether the request has done all the work that it may, so that its answer may lack something. */
    boolean isOutOfSteps() {
        return steps >= MOST_STEPS;
    }

    long steps() {
        return steps;
    }

    /** Records that a search stopped while it might still have found something better. */
    void noteShortcut() {
        tookShortcut = true;
    }

    boolean searchedAll() {
        return !tookShortcut && !isOutOfSteps();
    }

    /** The most that a conversion gives for this input. It counts on the owner's funds until they are confirmed. */
    BigInteger outputFor(Conversion conversion, BigInteger input) {
        steps += conversion.offer().worthLeft() == null
                ? 1
                : conversion.offer().terms().give().size();
        OwnerAssetKey holding = conversion.holding();
        BigInteger held = confirmed.containsKey(holding) ? confirm(holding) : free(holding, funds.estimate(holding));
        TradableOffer left = used.getOrDefault(conversion.offer().id(), conversion.offer());
        return new Conversion(left, conversion.want(), conversion.give())
                .outputFor(input, held.subtract(spent.getOrDefault(holding, BigInteger.ZERO)));
    }

    /** Counts work other than {@link #outputFor}. */
    void count(int moreSteps) {
        steps += moreSteps;
    }

    /** What an owner could spend before this request used any of it. */
    BigInteger confirm(OwnerAssetKey holding) {
        return confirmed.computeIfAbsent(holding, key -> free(key, funds.confirm(key)));
    }

    private BigInteger free(OwnerAssetKey holding, BigInteger balance) {
        return balance.subtract(book.reservations().of(holding)).max(BigInteger.ZERO);
    }

    void use(Conversion conversion, BigInteger input, BigInteger output) {
        var fill = new OfferFill(Map.of(conversion.output(), output), Map.of(conversion.input(), input));
        TradableOffer offer = conversion.offer();
        used.put(offer.id(), used.getOrDefault(offer.id(), offer).plus(fill));
        spent.merge(conversion.holding(), output, BigInteger::add);
    }
}
