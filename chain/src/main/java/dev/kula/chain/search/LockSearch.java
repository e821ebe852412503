package dev.kula.chain.search;

import dev.kula.chain.Chain;
import dev.kula.chain.Chains;
import dev.kula.chain.EventFilter;
import dev.kula.chain.LockEvent;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Searches every chain's logs for locks. */
public final class LockSearch {
    private static final int IDS_A_QUERY = 200;

    private final Chains chains;

    public LockSearch(Chains chains) {
        this.chains = chains;
    }

    /** The locks that an address sent or is to receive. */
    public List<LockRecord> of(Address party) {
        return find(List.of(new EventFilter.LocksFrom(party), new EventFilter.LocksTo(party)), lock -> true);
    }

    public List<LockRecord> under(Bytes32 hashlock) {
        return find(List.of(new EventFilter.LocksUnder(hashlock)), lock -> true);
    }

    /** The locks that an id names, be it a hashlock, a transaction, a swap or a lock; the indexed searches go first. */
    public List<LockRecord> named(Bytes32 id) {
        List<LockRecord> underHashlock = under(id);
        if (!underHashlock.isEmpty()) {
            return underHashlock;
        }
        Set<Bytes32> touched = touchedBy(id);
        return find(List.of(new EventFilter.AllLocks()), lock -> {
            Bytes32 lockId = lock.terms().id();
            return lock.swap().equals(id) || lockId.equals(id) || touched.contains(lockId);
        });
    }

    private Set<Bytes32> touchedBy(Bytes32 transaction) {
        return chains.all().stream()
                .flatMap(chain -> chain.receipt(transaction).stream())
                .flatMap(receipt -> receipt.events().stream())
                .flatMap(event -> switch (event) {
                    case LockEvent.Locked locked -> Stream.of(locked.terms().id());
                    case LockEvent.Outcome outcome -> Stream.of(outcome.lock());
                    case LockEvent.Revealed revealed -> Stream.empty();
                })
                .collect(Collectors.toSet());
    }

    /** Every lock that one of the filters finds and the test keeps, by deadline. */
    public List<LockRecord> find(List<EventFilter> filters, Predicate<LockEvent.Locked> keep) {
        List<LockRecord> records = new ArrayList<>();
        for (Chain chain : chains.all()) {
            long head = chain.heads().latest().number();
            List<LockEvent.Locked> locks = filters.stream()
                    .flatMap(filter -> only(
                            LockEvent.Locked.class,
                            chain.events(filter, chain.config().deployedAt(), head)))
                    .filter(keep)
                    .distinct()
                    .toList();
            for (int from = 0; from < locks.size(); from += IDS_A_QUERY) {
                records.addAll(
                        withOutcomes(chain, locks.subList(from, Math.min(locks.size(), from + IDS_A_QUERY)), head));
            }
        }
        records.sort(Comparator.comparing(record -> record.terms().deadline()));
        return List.copyOf(records);
    }

    private static List<LockRecord> withOutcomes(Chain chain, List<LockEvent.Locked> locks, long head) {
        long first =
                locks.stream().mapToLong(lock -> lock.origin().block()).min().orElseThrow();
        var filter = new EventFilter.Outcomes(
                locks.stream().map(lock -> lock.terms().id()).toList());
        Map<Bytes32, List<LockEvent.Outcome>> outcomes = only(
                        LockEvent.Outcome.class, chain.events(filter, first, head))
                .collect(Collectors.groupingBy(LockEvent.Outcome::lock));
        return locks.stream()
                .map(lock ->
                        new LockRecord(lock, outcomes.getOrDefault(lock.terms().id(), List.of())))
                .toList();
    }

    private static <T extends LockEvent> Stream<T> only(Class<T> type, List<LockEvent> events) {
        return events.stream().filter(type::isInstance).map(type::cast);
    }
}
