package dev.kula.coordinator.book;

import dev.kula.coordinator.problem.ProblemType;
import dev.kula.coordinator.problem.RequestRefusedException;
import dev.kula.coordinator.store.OfferState;
import dev.kula.coordinator.store.OfferTable;
import dev.kula.coordinator.store.Storage;
import dev.kula.coordinator.store.StoredOffer;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferFill;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The open offers, in memory and in order of arrival. Each change is applied on top of what other coordinators have
 * stored, and is stored before it shows here. Readers never wait for the disk.
 */
public final class OfferBook {
    private static final int EXPIRED_A_COMMIT = 1000;

    private final Storage storage;
    private final OfferTable table;
    private final BookQuota quota;

    /** Guarded by its own monitor, so that readers do not wait for writers, which hold the book's. */
    private final Map<Bytes32, StoredOffer> open = new LinkedHashMap<>();

    /** No open offer expires before this, so most expiry checks need not scan the book. Guarded by {@link #open}. */
    private Instant firstExpiry = Instant.MAX;

    private final AtomicLong revision = new AtomicLong();

    /** The result of adding one offer. */
    sealed interface AddResult {
        record Refused(RequestRefusedException refusal) implements AddResult {}
    }

    /** An offer in the book. {@code isNew} is true if this request added it. */
    public record Stored(StoredOffer offer, boolean isNew) implements AddResult {}

    /** Loads the open offers. No owner may have more than {@code mostOpenOffers}. */
    public OfferBook(Storage storage, int mostOpenOffers, int mostLines) {
        this.storage = storage;
        this.table = storage.offers();
        this.quota = new BookQuota(mostOpenOffers, mostLines);
        load();
    }

    private void load() {
        // Read first, so that a change made during the load is read again and not missed.
        long latest = table.revision();
        List<StoredOffer> stored = table.open();
        synchronized (open) {
            open.values().forEach(offer -> quota.free(offer.offer()));
            open.clear();
            stored.forEach(this::remember);
        }
        revision.set(latest);
    }

    /** Loads the changes that other coordinators have stored. */
    public synchronized void catchUp() {
        long latest = table.revision();
        if (latest > revision.get()) {
            table.changedAfter(revision.get()).forEach(this::remember);
            // An offer that was closed and then pruned is not among the changes, and would stay open here.
            if (storage.closedOffers().prunedRevision() > revision.get()) {
                load();
            } else {
                revision.set(latest);
            }
        } else if (latest < revision.get()) {
            // The database has lost commits, as in a failover to a replica that lagged.
            load();
        }
    }

    /** Stores new open offers in one transaction, and returns a result for each, in order. */
    synchronized List<AddResult> add(List<StoredOffer> offers) {
        List<AddResult> results = new ArrayList<>();
        Map<Bytes32, StoredOffer> added = new LinkedHashMap<>();
        try {
            commit(() -> {
                List<Bytes32> ids = offers.stream().map(StoredOffer::id).toList();
                Map<Bytes32, StoredOffer> known = table.find(ids);
                Set<Bytes32> pruned = storage.closedOffers().prunedAmong(ids);
                offers.forEach(offer -> results.add(
                        pruned.contains(offer.id())
                                ? new AddResult.Refused(prunedRefusal(offer.id()))
                                : receive(offer, known, added)));
                table.insert(List.copyOf(added.values()), revision.get() + 1);
                return List.copyOf(added.values());
            });
        } finally {
            added.values().forEach(offer -> quota.free(offer.offer()));
        }
        return results;
    }

    /** Takes the offer's quota at once, so that later offers in the same transaction are checked against it. */
    private AddResult receive(StoredOffer offer, Map<Bytes32, StoredOffer> known, Map<Bytes32, StoredOffer> added) {
        StoredOffer earlier = known.getOrDefault(offer.id(), added.get(offer.id()));
        if (earlier != null) {
            return new Stored(earlier, false);
        }
        try {
            quota.require(offer.offer());
        } catch (RequestRefusedException refusal) {
            return new AddResult.Refused(refusal);
        }
        quota.take(offer.offer());
        added.put(offer.id(), offer);
        return new Stored(offer, true);
    }

    private static RequestRefusedException prunedRefusal(Bytes32 id) {
        return new RequestRefusedException(
                ProblemType.EXPIRED, "offer " + id + " was closed and pruned; sign a new one");
    }

    void requireNotPruned(Bytes32 id) {
        if (!storage.closedOffers().prunedAmong(List.of(id)).isEmpty()) {
            throw prunedRefusal(id);
        }
    }

    void requireRoom(Offer offer) {
        quota.require(offer);
    }

    /** Cancels an offer. One that is already closed stays as it is. */
    StoredOffer cancel(Bytes32 id) {
        close(List.of(id), OfferState.CANCELLED);
        return find(id).orElseThrow();
    }

    public void expire(Instant now) {
        List<Bytes32> expired = expiredAt(now);
        for (int done = 0; done < expired.size(); done += EXPIRED_A_COMMIT) {
            close(expired.subList(done, Math.min(expired.size(), done + EXPIRED_A_COMMIT)), OfferState.EXPIRED);
        }
    }

    private List<Bytes32> expiredAt(Instant now) {
        synchronized (open) {
            if (now.isBefore(firstExpiry)) {
                return List.of();
            }
            firstExpiry = open.values().stream()
                    .map(each -> each.offer().expiry())
                    .min(Comparator.naturalOrder())
                    .orElse(Instant.MAX);
            return open.values().stream()
                    .filter(each -> !each.offer().expiry().isAfter(now))
                    .map(StoredOffer::id)
                    .toList();
        }
    }

    private synchronized void close(List<Bytes32> ids, OfferState state) {
        commit(() -> update(ids.stream().flatMap(id -> findOpen(id).stream()).map(offer -> offer.closedAs(state))));
    }

    /** Adds a swap's fills in one transaction with the write that ends it, so that a crash counts them exactly once. */
    public synchronized void fill(Map<Bytes32, OfferFill> fills, Runnable endSwap) {
        commit(() -> {
            endSwap.run();
            return update(fills.entrySet().stream()
                    .map(fill -> find(fill.getKey()).orElseThrow().plus(fill.getValue())));
        });
    }

    public boolean isOpen(Bytes32 id, Instant now) {
        return findOpen(id).filter(offer -> offer.offer().expiry().isAfter(now)).isPresent();
    }

    /** An offer in any state. An open one is as it was when the book last caught up. */
    public Optional<StoredOffer> find(Bytes32 id) {
        return findOpen(id).or(() -> findStored(id));
    }

    /** Reads an offer from the database, so it includes other coordinators' latest changes. */
    Optional<StoredOffer> findStored(Bytes32 id) {
        return table.find(id);
    }

    private Optional<StoredOffer> findOpen(Bytes32 id) {
        synchronized (open) {
            return Optional.ofNullable(open.get(id));
        }
    }

    public List<StoredOffer> open() {
        synchronized (open) {
            return List.copyOf(open.values());
        }
    }

    /** A counter that rises with every change. */
    public long revision() {
        return revision.get();
    }

    private List<StoredOffer> update(Stream<StoredOffer> offers) {
        List<StoredOffer> changed = offers.toList();
        table.update(changed, revision.get() + 1);
        return changed;
    }

    /** Runs {@code write} while no other coordinator can change the book. It must return the offers that it wrote. */
    private void commit(Supplier<List<StoredOffer>> write) {
        List<StoredOffer> changed = new ArrayList<>();
        storage.atomically(() -> {
            catchUp();
            changed.addAll(write.get());
        });
        changed.forEach(this::remember);
        if (!changed.isEmpty()) {
            revision.incrementAndGet();
        }
    }

    private void remember(StoredOffer offer) {
        synchronized (open) {
            if (offer.state() == OfferState.OPEN) {
                if (open.put(offer.id(), offer) == null) {
                    quota.take(offer.offer());
                    firstExpiry =
                            Collections.min(List.of(firstExpiry, offer.offer().expiry()));
                }
            } else if (open.remove(offer.id()) != null) {
                quota.free(offer.offer());
            }
        }
    }
}
