package dev.kula.chain.search;

import dev.kula.chain.BackwardBlockSearch;
import dev.kula.chain.Chain;
import dev.kula.chain.Chains;
import dev.kula.chain.EventFilter;
import dev.kula.chain.LockEvent;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.ShortId;
import dev.kula.protocol.lock.LockTerms;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Searches every chain's logs for locks, newest first, and warns if old logs are unavailable. */
public final class LockSearch {
    private static final Logger LOG = LoggerFactory.getLogger(LockSearch.class);
    private static final int IDS_A_QUERY = 200;
    /**
     * Logs do not say how many legs a swap has, so the search reads this many more pages after the swap looks complete.
     */
    private static final int SPARE_PAGES = 20;

    private final Chains chains;
    private final Consumer<String> warnings;
    private final Set<ChainId> warnedOf = ConcurrentHashMap.newKeySet();

    public LockSearch(Chains chains) {
        this(chains, LOG::warn);
    }

    /** Creates a search that warns at most once about each chain. */
    public LockSearch(Chains chains, Consumer<String> warnings) {
        this.chains = chains;
        this.warnings = warnings;
    }

    /** The legs that an address sent or is to receive. */
    public List<LockHistory> of(Address party) {
        return find(List.of(new EventFilter.LocksFrom(party), new EventFilter.LocksTo(party)), lock -> true);
    }

    public List<LockHistory> under(Bytes32 hashlock) {
        return find(List.of(new EventFilter.LocksUnder(hashlock)), lock -> true, LockSearch::isWholeSwap);
    }

    /** Every leg of the swaps that these legs belong to. */
    public List<LockHistory> wholeSwapsOf(List<LockHistory> legs) {
        Stream<LockHistory> standingAlone = legs.stream()
                .filter(leg -> leg.hashlock().isEmpty())
                .flatMap(leg -> leg.wholeLock().stream())
                .distinct();
        Stream<Bytes32> hashlocks =
                legs.stream().flatMap(leg -> leg.hashlock().stream()).distinct();
        return Stream.concat(standingAlone, hashlocks.flatMap(hashlock -> under(hashlock).stream()))
                .toList();
    }

    /** Whether no leg number is left out, and everyone who pays is paid. */
    private static boolean isWholeSwap(List<LockEvent.Locked> locks) {
        List<LockTerms> legs = locks.stream().map(LockEvent.Locked::terms).toList();
        Set<Integer> numbers = legs.stream().map(LockTerms::leg).collect(Collectors.toSet());
        Set<Address> senders = legs.stream().map(LockTerms::sender).collect(Collectors.toSet());
        return !legs.isEmpty()
                && Collections.max(numbers) == numbers.size() - 1
                && senders.equals(legs.stream().map(LockTerms::recipient).collect(Collectors.toSet()));
    }

    /** The newest locks that match an id, which may be a hashlock, a transaction hash, a swap id or a lock id. */
    public List<LockHistory> named(Bytes32 id) {
        Set<Bytes32> touched = touchedBy(id);
        Predicate<LockEvent.Locked> isNamed = lock -> {
            Bytes32 lockId = lock.terms().id();
            return List.of(lock.swap(), lockId).contains(id)
                    || LockHistory.hashlockOf(lock.terms()).equals(Optional.of(id))
                    || touched.contains(lockId);
        };
        return find(List.of(new EventFilter.AllLocks()), isNamed, found -> !found.isEmpty());
    }

    /**
     * The swap ids, hashlocks, lock ids, transaction hashes and addresses in the logs that a short id could stand for.
     * The search ends some pages after the first that it finds.
     */
    public Set<String> candidatesFor(ShortId id) {
        List<LogHistorySearch<String>> searches = chains.all().stream()
                .map(chain -> new LogHistorySearch<String>(
                        chain,
                        chain.config().deployedAt(),
                        chain.latest().number(),
                        (from, to) -> chain.events(new EventFilter.Everything(), from, to).stream()
                                .flatMap(LockSearch::namesIn)
                                .map(Object::toString)
                                .filter(id::matches)
                                .toList()))
                .toList();
        Set<String> found = new TreeSet<>();
        int sparePages = SPARE_PAGES;
        while (sparePages > 0 && searches.stream().anyMatch(LogHistorySearch::hasNext)) {
            searches.stream().filter(LogHistorySearch::hasNext).forEach(pages -> found.addAll(pages.next()));
            sparePages -= found.isEmpty() ? 0 : 1;
        }
        if (found.isEmpty()) {
            searches.forEach(pages ->
                    pages.shortfall().ifPresent(cause -> warnings.accept(cause + "; older locks are left out")));
        }
        return found;
    }

    private static Stream<Object> namesIn(LockEvent event) {
        Bytes32 transaction = event.origin().transaction();
        return event instanceof LockEvent.Locked(var origin, LockTerms lock, Bytes32 swap)
                ? Stream.concat(
                        Stream.of(transaction, swap, lock.id(), lock.sender(), lock.recipient()),
                        LockHistory.hashlockOf(lock).stream())
                : Stream.of(transaction);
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

    /** Every lock that matches one of the filters and passes {@code keep}, in order of deadline. */
    public List<LockHistory> find(List<EventFilter> filters, Predicate<LockEvent.Locked> keep) {
        return find(filters, keep, found -> false);
    }

    /** The chains are searched in turn, a page each, since a result on one may end the search on all. */
    private List<LockHistory> find(
            List<EventFilter> filters, Predicate<LockEvent.Locked> keep, Predicate<List<LockEvent.Locked>> isEnough) {
        List<ChainSearch> searches = chains.all().stream()
                .map(chain -> ChainSearch.start(chain, filters, keep))
                .toList();
        List<LockEvent.Locked> found = new ArrayList<>();
        int sparePages = SPARE_PAGES;
        while (sparePages > 0 && searches.stream().anyMatch(each -> each.pages().hasNext())) {
            for (ChainSearch search : searches) {
                if (search.pages().hasNext()) {
                    found.addAll(search.pages().next());
                }
            }
            sparePages = isEnough.test(found) ? sparePages - 1 : SPARE_PAGES;
        }
        if (!isEnough.test(found)) {
            searches.forEach(this::warnOfShortfall);
        }
        return searches.stream()
                .flatMap(search -> search.recordsOf(found).stream())
                .sorted(Comparator.comparing(record -> record.terms().deadline()))
                .toList();
    }

    private void warnOfShortfall(ChainSearch search) {
        search.pages().shortfall().ifPresent(cause -> {
            if (warnedOf.add(search.chain().config().id())) {
                warnings.accept(cause + "; older locks are left out");
            }
        });
    }

    private record ChainSearch(Chain chain, long head, LogHistorySearch<LockEvent.Locked> pages) {
        static ChainSearch start(Chain chain, List<EventFilter> filters, Predicate<LockEvent.Locked> keep) {
            long head = chain.heads().latest().number();
            BackwardBlockSearch.Page<LockEvent.Locked> page = (from, to) -> filters.stream()
                    .flatMap(filter -> only(LockEvent.Locked.class, chain.events(filter, from, to)))
                    .filter(keep)
                    .distinct()
                    .toList();
            return new ChainSearch(
                    chain, head, new LogHistorySearch<>(chain, chain.config().deployedAt(), head, page));
        }

        List<LockHistory> recordsOf(List<LockEvent.Locked> onAnyChain) {
            List<LockEvent.Locked> locks = onAnyChain.stream()
                    .filter(lock -> lock.terms().chain().equals(chain.config().id()))
                    .sorted(Comparator.comparingLong(lock -> lock.origin().block()))
                    .toList();
            List<LockHistory> records = new ArrayList<>();
            for (int from = 0; from < locks.size(); from += IDS_A_QUERY) {
                records.addAll(
                        withOutcomes(chain, locks.subList(from, Math.min(locks.size(), from + IDS_A_QUERY)), head));
            }
            return records;
        }
    }

    private static List<LockHistory> withOutcomes(Chain chain, List<LockEvent.Locked> locks, long head) {
        long first =
                locks.stream().mapToLong(lock -> lock.origin().block()).min().orElseThrow();
        var filter = new EventFilter.Outcomes(
                locks.stream().map(lock -> lock.terms().id()).distinct().toList());
        Map<Bytes32, List<LockEvent.Outcome>> outcomes = only(
                        LockEvent.Outcome.class, chain.events(filter, first, head))
                .collect(Collectors.groupingBy(LockEvent.Outcome::lock));
        return locks.stream()
                .map(lock ->
                        new LockHistory(lock, outcomes.getOrDefault(lock.terms().id(), List.of())))
                .toList();
    }

    private static <T extends LockEvent> Stream<T> only(Class<T> type, List<LockEvent> events) {
        return events.stream().filter(type::isInstance).map(type::cast);
    }
}
