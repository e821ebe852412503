package dev.kula.coordinator.book;

import dev.kula.coordinator.problem.ProblemType;
import dev.kula.coordinator.problem.Refusal;
import dev.kula.coordinator.store.OfferState;
import dev.kula.coordinator.store.Storage;
import dev.kula.coordinator.store.StoredOffer;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.offer.Fill;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.SignedOffer;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The open offers, in memory and in the order of their arrival. Each change is stored before it shows here. */
public final class Book {
    private static final int SHORT = 16;

    private final Storage storage;
    private final int mostLines;
    private final int mostOpenOffers;
    private final Map<Bytes32, StoredOffer> open = new LinkedHashMap<>();
    private final Map<Address, Integer> openByOwner = new HashMap<>();
    private long lines;
    private long version;

    /** An offer as the book has it, and whether this very request put it there. */
    public record Entry(StoredOffer offer, boolean isNew) {}

    /** Loads the open offers. No owner may have more than {@code mostOpenOffers}. */
    public Book(Storage storage, int mostOpenOffers, int mostLines) {
        this.mostLines = mostLines;
        this.storage = storage;
        this.mostOpenOffers = mostOpenOffers;
        storage.offers().open().forEach(this::remember);
    }

    synchronized Entry add(Bytes32 id, SignedOffer signed) {
        Optional<StoredOffer> known = find(id);
        if (known.isPresent()) {
            return new Entry(known.get(), false);
        }
        requireRoom(signed.offer());
        var offer = new StoredOffer(id, signed, OfferState.OPEN, Fill.NONE);
        storage.offers().insert(offer);
        remember(offer);
        return new Entry(offer, true);
    }

    /** The last quarter of the book is kept for short offers, so that long ones in bulk keep nobody out. */
    synchronized void requireRoom(Offer offer) {
        Address owner = offer.owner();
        if (openByOwner.getOrDefault(owner, 0) >= mostOpenOffers) {
            throw new Refusal(
                    ProblemType.TOO_MANY_OFFERS,
                    String.format(
                            Locale.ROOT,
                            "%s has %,d open offers, the most allowed; cancel some",
                            owner,
                            mostOpenOffers));
        }
        int size = sizeOf(offer);
        if (lines + size > (size <= SHORT ? mostLines : mostLines - mostLines / 4)) {
            throw new Refusal(
                    ProblemType.BOOK_FULL,
                    String.format(
                            Locale.ROOT,
                            "the book holds %,d of at most %,d lines, and has no room for an offer of %,d",
                            lines,
                            mostLines,
                            size));
        }
    }

    /** Counterparties take room as lines do, and the rest of an offer about as much as two. */
    private static int sizeOf(Offer offer) {
        return offer.give().size()
                + offer.want().size()
                + offer.counterparties().size()
                + 2;
    }

    public synchronized boolean isOpen(Bytes32 id, Instant now) {
        StoredOffer offer = open.get(id);
        return offer != null && offer.offer().expiry().isAfter(now);
    }

    /** An offer that is closed already stays as it is. */
    synchronized StoredOffer cancel(Bytes32 id) {
        StoredOffer offer = open.get(id);
        if (offer != null) {
            commit(List.of(offer.closedAs(OfferState.CANCELLED)), () -> {});
        }
        return find(id).orElseThrow();
    }

    public synchronized void expire(Instant now) {
        List<StoredOffer> expired = open.values().stream()
                .filter(each -> !each.offer().expiry().isAfter(now))
                .map(each -> each.closedAs(OfferState.EXPIRED))
                .toList();
        if (!expired.isEmpty()) {
            commit(expired, () -> {});
        }
    }

    /** Adds a swap's fills in one transaction with the write that ends it, so that a crash counts them exactly once. */
    public synchronized void fill(Map<Bytes32, Fill> fills, Runnable endSwap) {
        commit(
                fills.entrySet().stream()
                        .map(fill -> find(fill.getKey()).orElseThrow().plus(fill.getValue()))
                        .toList(),
                endSwap);
    }

    /** An offer in any state. */
    public synchronized Optional<StoredOffer> find(Bytes32 id) {
        return Optional.ofNullable(open.get(id)).or(() -> storage.offers().find(id));
    }

    public synchronized List<StoredOffer> open() {
        return List.copyOf(open.values());
    }

    /** Differs after any change. */
    public synchronized long version() {
        return version;
    }

    private void commit(List<StoredOffer> changed, Runnable also) {
        storage.atomically(() -> {
            changed.forEach(storage.offers()::update);
            also.run();
        });
        changed.forEach(this::remember);
    }

    private void remember(StoredOffer offer) {
        version++;
        Address owner = offer.offer().owner();
        if (offer.state() == OfferState.OPEN) {
            if (open.put(offer.id(), offer) == null) {
                lines += sizeOf(offer.offer());
                openByOwner.merge(owner, 1, Integer::sum);
            }
        } else if (open.remove(offer.id()) != null) {
            lines -= sizeOf(offer.offer());
            openByOwner.computeIfPresent(owner, (same, count) -> count == 1 ? null : count - 1);
        }
    }
}
