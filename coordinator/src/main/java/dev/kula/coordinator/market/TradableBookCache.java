package dev.kula.coordinator.market;

import dev.kula.coordinator.book.OfferBook;
import dev.kula.coordinator.settle.SwapReservations;
import dev.kula.coordinator.store.Storage;
import dev.kula.coordinator.store.StoredOffer;
import dev.kula.coordinator.swap.OfferGasUsage;
import dev.kula.coordinator.swap.SwapState;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.swap.GasBudget;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Builds the {@link TradableBook}, by the rules that a round uses to pick its offers. It reads what the primary has
 * stored, so it works on any coordinator. Use it from one thread.
 */
final class TradableBookCache {
    /** A book is kept this many times as long as it took to build, which bounds the share of a core that it uses. */
    private static final int LIFE_OVER_BUILD_TIME = 10;

    private static final Duration LONGEST_LIFE = Duration.ofSeconds(10);

    /** A smaller book takes a few milliseconds to build, so every request gets a new one. */
    private static final int FEWEST_OFFERS_CACHED = 1000;

    private final OfferBook offers;
    private final Storage storage;
    private final Predicate<Offer> admissible;
    private final InstantSource clock;
    private @Nullable TradableBook book;
    private long staleAtNanos;

    TradableBookCache(OfferBook offers, Storage storage, Predicate<Offer> admissible, InstantSource clock) {
        this.offers = offers;
        this.storage = storage;
        this.admissible = admissible;
        this.clock = clock;
    }

    TradableBook current() {
        long began = System.nanoTime();
        if (book == null || began - staleAtNanos >= 0) {
            List<StoredOffer> open = offers.open();
            book = build(open);
            long built = System.nanoTime();
            long life = Math.min(LIFE_OVER_BUILD_TIME * (built - began), LONGEST_LIFE.toNanos());
            staleAtNanos = open.size() < FEWEST_OFFERS_CACHED ? built : built + life;
        }
        return book;
    }

    private TradableBook build(List<StoredOffer> open) {
        List<SwapState> live = storage.swaps().live();
        SwapReservations reservations = SwapReservations.ofStored(live);
        var gas = new OfferGasUsage(live, storage.offerGas().ofOpenOffers());
        Set<Address> away = new HashSet<>(storage.unfilledReasons().absentees());
        away.addAll(storage.bans().bannedAt(clock.instant()));
        Set<Bytes32> sidelined = storage.unfilledReasons().sidelined();
        return new TradableBook(
                open.stream()
                        .filter(each -> each.offer().counterparties().isEmpty()
                                && !away.contains(each.offer().owner())
                                && !sidelined.contains(each.id())
                                && admissible.test(each.offer())
                                && GasBudget.affordsASwap(each.offer(), gas.committed(each.id())))
                        .map(each -> TradableOffer.of(each, reservations.of(each.id())))
                        .toList(),
                reservations);
    }
}
