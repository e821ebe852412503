package dev.kula.chain.evm;

import static dev.kula.chain.evm.LockLogDecoder.CLAIMED;
import static dev.kula.chain.evm.LockLogDecoder.JOINT_LEG;
import static dev.kula.chain.evm.LockLogDecoder.JOINT_LOCKED;
import static dev.kula.chain.evm.LockLogDecoder.JOINT_OWED;
import static dev.kula.chain.evm.LockLogDecoder.JOINT_WITHDRAWN;
import static dev.kula.chain.evm.LockLogDecoder.LOCKED;
import static dev.kula.chain.evm.LockLogDecoder.OWED;
import static dev.kula.chain.evm.LockLogDecoder.REFUNDED;
import static dev.kula.chain.evm.LockLogDecoder.REVEALED;
import static dev.kula.chain.evm.LockLogDecoder.WITHDRAWN;

import dev.kula.chain.BackwardBlockSearch;
import dev.kula.chain.ChainException;
import dev.kula.chain.EventFilter;
import dev.kula.chain.LockEvent;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.JointContract;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.web3j.protocol.core.methods.request.EthFilter;
import org.web3j.protocol.core.methods.response.Log;

/** Searches the logs of a chain's Htlc, and of its JointHtlc if it has one. */
final class LockLogReader {
    private static final int IDS_A_QUERY = 200;

    private final PagedLogSearch pages;
    private final ChainConfig config;
    private final LockLogDecoder decoder;

    LockLogReader(PagedLogSearch pages, ChainConfig config, LockLogDecoder decoder) {
        this.pages = pages;
        this.config = config;
        this.decoder = decoder;
    }

    /** Within a block the Htlc's logs come first. Each lock's own logs stay in order. */
    List<LockEvent> search(EventFilter filter, long fromBlock, long toBlock) {
        return Stream.concat(
                        searchHtlc(filter, fromBlock, toBlock).stream(),
                        searchJoint(filter, fromBlock, toBlock).stream())
                .sorted(Comparator.comparingLong(event -> event.origin().block()))
                .toList();
    }

    /** Searches backward from the head, and no further than the lock itself: the claim may have been undone since. */
    Optional<List<Secret>> revealed(LockTerms claimed, long head, BooleanSupplier isStillClaimed) {
        Address contract = claimed.joint().map(JointLock::contract).orElse(config.htlc());
        UnaryOperator<EthFilter> topics = query ->
                query.addSingleTopic(REVEALED).addSingleTopic(claimed.hashlock().toString());
        var search = new BackwardBlockSearch<LockEvent>(
                config.deployedAt(), head, pages::widest, (from, to) -> search(contract, topics, from, to));
        while (search.hasNext()) {
            long to = search.searchedFrom() - 1;
            for (LockEvent event : search.next()) {
                if (event instanceof LockEvent.Revealed revealed) {
                    return Optional.of(revealed.secrets());
                }
            }
            if (holdsLock(claimed, search.searchedFrom(), to) || !isStillClaimed.getAsBoolean()) {
                break;
            }
        }
        return Optional.empty();
    }

    /** Whether the lock was made in these blocks. This only shortens a search, so a query that fails counts as no. */
    private boolean holdsLock(LockTerms lock, long fromBlock, long toBlock) {
        var filter = new EventFilter.LocksUnder(lock.hashlock());
        try {
            return (lock.isJoint() ? searchJoint(filter, fromBlock, toBlock) : searchHtlc(filter, fromBlock, toBlock))
                    .stream()
                            .anyMatch(event -> event instanceof LockEvent.Locked locked
                                    && locked.terms().equals(lock));
        } catch (ChainException e) {
            return false;
        }
    }

    private List<LockEvent> searchHtlc(EventFilter filter, long fromBlock, long toBlock) {
        UnaryOperator<EthFilter> topics = query -> switch (filter) {
            case EventFilter.Everything all -> query;
            case EventFilter.AllLocks all -> query.addSingleTopic(LOCKED);
            case EventFilter.LocksFrom(Address sender) -> sentBy(sender, query.addSingleTopic(LOCKED));
            case EventFilter.LocksTo(Address recipient) -> sentTo(recipient, query.addSingleTopic(LOCKED));
            case EventFilter.LocksUnder(Bytes32 hashlock) ->
                query.addSingleTopic(LOCKED).addNullTopic().addNullTopic().addSingleTopic(hashlock.toString());
            case EventFilter.Outcomes(List<Bytes32> locks) ->
                about(locks, query.addOptionalTopics(CLAIMED, REFUNDED, OWED, WITHDRAWN));
        };
        return search(config.htlc(), topics, fromBlock, toBlock);
    }

    private List<LockEvent> searchJoint(EventFilter filter, long fromBlock, long toBlock) {
        JointContract joint = config.joint();
        if (joint == null) {
            return List.of();
        }
        Address contract = joint.address();
        long from = Math.max(fromBlock, joint.deployedAt());
        return switch (filter) {
            case EventFilter.Everything all -> search(contract, query -> query, from, toBlock);
            case EventFilter.AllLocks all ->
                search(contract, query -> query.addSingleTopic(JOINT_LOCKED), from, toBlock);
            case EventFilter.LocksFrom(Address sender) ->
                jointLegs(
                        contract,
                        query -> sentBy(sender, query),
                        leg -> leg.sender().equals(sender),
                        from,
                        toBlock);
            case EventFilter.LocksTo(Address recipient) ->
                jointLegs(
                        contract,
                        query -> sentTo(recipient, query),
                        leg -> leg.recipient().equals(recipient),
                        from,
                        toBlock);
            case EventFilter.LocksUnder(Bytes32 hashlock) ->
                search(
                        contract,
                        query -> query.addSingleTopic(JOINT_LOCKED)
                                .addNullTopic()
                                .addSingleTopic(hashlock.toString()),
                        from,
                        toBlock);
            case EventFilter.Outcomes(List<Bytes32> locks) ->
                search(
                        contract,
                        query -> about(locks, query.addOptionalTopics(CLAIMED, REFUNDED, JOINT_OWED, JOINT_WITHDRAWN)),
                        from,
                        toBlock);
        };
    }

    /** The log that is indexed by a leg's parties holds only the lock's id, so a second query fetches the terms. */
    private List<LockEvent> jointLegs(
            Address contract,
            UnaryOperator<EthFilter> party,
            Predicate<LockTerms> isWanted,
            long fromBlock,
            long toBlock) {
        Map<Bytes32, Long> blockById = new LinkedHashMap<>();
        for (Log leg :
                pages.search(contract, query -> party.apply(query.addSingleTopic(JOINT_LEG)), fromBlock, toBlock)) {
            if (!leg.isRemoved() && leg.getTopics().size() == 4) {
                blockById.put(
                        Bytes32.parse(leg.getTopics().getLast()),
                        leg.getBlockNumber().longValueExact());
            }
        }
        List<LockEvent> legs = new ArrayList<>();
        List<Bytes32> found = List.copyOf(blockById.keySet());
        for (int first = 0; first < found.size(); first += IDS_A_QUERY) {
            List<Bytes32> ids = found.subList(first, Math.min(found.size(), first + IDS_A_QUERY));
            LongSummaryStatistics blocks =
                    ids.stream().mapToLong(blockById::get).summaryStatistics();
            List<Log> locks = pages.search(
                    contract,
                    query -> about(ids, query.addSingleTopic(JOINT_LOCKED)),
                    Math.max(fromBlock, blocks.getMin()),
                    Math.min(toBlock, blocks.getMax()));
            if (locks.size() < ids.size()) {
                throw new ChainException("the logs of " + config.id() + " changed during a search");
            }
            locks.stream()
                    .flatMap(log -> decoder.decode(log).stream())
                    .filter(event -> event instanceof LockEvent.Locked locked && isWanted.test(locked.terms()))
                    .forEach(legs::add);
        }
        return legs;
    }

    private List<LockEvent> search(Address contract, UnaryOperator<EthFilter> topics, long fromBlock, long toBlock) {
        return pages.search(contract, topics, fromBlock, toBlock).stream()
                .flatMap(log -> decoder.decode(log).stream())
                .toList();
    }

    private static EthFilter sentBy(Address sender, EthFilter query) {
        return query.addSingleTopic(PagedLogSearch.topic(sender));
    }

    private static EthFilter sentTo(Address recipient, EthFilter query) {
        return query.addNullTopic().addSingleTopic(PagedLogSearch.topic(recipient));
    }

    private static EthFilter about(List<Bytes32> locks, EthFilter query) {
        return query.addOptionalTopics(locks.stream().map(Bytes32::toString).toArray(String[]::new));
    }
}
