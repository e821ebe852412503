package dev.kula.chain.evm;

import dev.kula.chain.BackwardBlockSearch;
import dev.kula.chain.ChainException;
import dev.kula.chain.EventFilter;
import dev.kula.chain.LockEvent;
import dev.kula.chain.SourceTransaction;
import dev.kula.contracts.Htlc;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.network.ChainConfig;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.web3j.abi.EventEncoder;
import org.web3j.protocol.core.methods.request.EthFilter;
import org.web3j.protocol.core.methods.response.Log;
import org.web3j.utils.Numeric;

/** Searches and decodes the Htlc's logs. */
final class HtlcLogReader {
    private static final String LOCKED = EventEncoder.encode(Htlc.LOCKED_EVENT);
    private static final String REVEALED = EventEncoder.encode(Htlc.REVEALED_EVENT);
    private static final String CLAIMED = EventEncoder.encode(Htlc.CLAIMED_EVENT);
    private static final String REFUNDED = EventEncoder.encode(Htlc.REFUNDED_EVENT);
    private static final String OWED = EventEncoder.encode(Htlc.OWED_EVENT);
    private static final String WITHDRAWN = EventEncoder.encode(Htlc.WITHDRAWN_EVENT);

    private final PagedLogSearch pages;
    private final ChainConfig config;

    HtlcLogReader(PagedLogSearch pages, ChainConfig config) {
        this.pages = pages;
        this.config = config;
    }

    List<LockEvent> search(EventFilter filter, long fromBlock, long toBlock) {
        return search(query -> narrow(query, filter), fromBlock, toBlock);
    }

    /** Searches backward from the head, and no further than the lock itself: the claim may have been undone since. */
    Optional<List<Secret>> revealed(LockTerms claimed, long head, BooleanSupplier isStillClaimed) {
        Bytes32 hashlock = claimed.hashlock();
        var search = new BackwardBlockSearch<LockEvent>(
                config.deployedAt(),
                head,
                pages::widest,
                (from, to) ->
                        search(query -> query.addSingleTopic(REVEALED).addSingleTopic(hashlock.toString()), from, to));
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
        try {
            return search(new EventFilter.LocksUnder(lock.hashlock()), fromBlock, toBlock).stream()
                    .anyMatch(event -> event instanceof LockEvent.Locked locked
                            && locked.terms().equals(lock));
        } catch (ChainException e) {
            return false;
        }
    }

    private List<LockEvent> search(UnaryOperator<EthFilter> topics, long fromBlock, long toBlock) {
        return pages.search(config.htlc(), topics, fromBlock, toBlock).stream()
                .flatMap(log -> decode(log).stream())
                .toList();
    }

    private static EthFilter narrow(EthFilter query, EventFilter filter) {
        return switch (filter) {
            case EventFilter.Everything all -> query;
            case EventFilter.AllLocks all -> query.addSingleTopic(LOCKED);
            case EventFilter.LocksFrom(Address sender) ->
                query.addSingleTopic(LOCKED).addSingleTopic(PagedLogSearch.topic(sender));
            case EventFilter.LocksTo(Address recipient) ->
                query.addSingleTopic(LOCKED).addNullTopic().addSingleTopic(PagedLogSearch.topic(recipient));
            case EventFilter.LocksUnder(Bytes32 hashlock) ->
                query.addSingleTopic(LOCKED).addNullTopic().addNullTopic().addSingleTopic(hashlock.toString());
            case EventFilter.Outcomes(List<Bytes32> locks) ->
                query.addOptionalTopics(CLAIMED, REFUNDED, OWED, WITHDRAWN)
                        .addOptionalTopics(locks.stream().map(Bytes32::toString).toArray(String[]::new));
        };
    }

    Optional<LockEvent> decode(Log log) {
        try {
            return decodeOrThrow(log);
        } catch (RuntimeException e) {
            // web3j throws many kinds for data that does not fit the event.
            throw new ChainException("a node of " + config.id() + " sent a malformed log of the Htlc");
        }
    }

    private Optional<LockEvent> decodeOrThrow(Log log) {
        if (log.isRemoved()
                || !log.getAddress().equalsIgnoreCase(config.htlc().toString())
                || log.getTopics().size() < 2) {
            return Optional.empty();
        }
        var origin = new SourceTransaction(
                config.id(), log.getBlockNumber().longValueExact(), Bytes32.parse(log.getTransactionHash()));
        String kind = log.getTopics().getFirst();
        Bytes32 subject = Bytes32.parse(log.getTopics().get(1));
        if (kind.equals(LOCKED)) {
            return locked(origin, Htlc.getLockedEventFromLog(log));
        } else if (kind.equals(REVEALED)) {
            return Optional.of(new LockEvent.Revealed(origin, subject, secretsIn(log)));
        } else if (kind.equals(CLAIMED)) {
            return Optional.of(new LockEvent.Claimed(origin, subject));
        } else if (kind.equals(REFUNDED)) {
            return Optional.of(new LockEvent.Refunded(origin, subject, Htlc.getRefundedEventFromLog(log).waived));
        } else if (kind.equals(OWED)) {
            return Optional.of(new LockEvent.Owed(origin, subject));
        }
        return kind.equals(WITHDRAWN) ? Optional.of(new LockEvent.Withdrawn(origin, subject)) : Optional.empty();
    }

    /**
     * The data is an offset, a count and the secrets. It is decoded by hand, since web3j would allocate memory for any
     * count that a node claims.
     */
    private static List<Secret> secretsIn(Log log) {
        byte[] data = Numeric.hexStringToByteArray(log.getData());
        int count = new BigInteger(1, data, Bytes32.LENGTH, Bytes32.LENGTH).intValueExact();
        Require.that(data.length == (count + 2L) * Bytes32.LENGTH, "the count does not fit the data");
        return IntStream.range(2, count + 2)
                .mapToObj(word -> Arrays.copyOfRange(data, word * Bytes32.LENGTH, (word + 1) * Bytes32.LENGTH))
                .map(bytes -> new Secret(Bytes32.of(bytes)))
                .toList();
    }

    /** Anyone can lock with a deadline too large for an {@code Instant}. No plan has one, so such a lock is skipped. */
    private Optional<LockEvent> locked(SourceTransaction origin, Htlc.LockedEventResponse log) {
        if (log.deadline.bitLength() > 40) {
            return Optional.empty();
        }
        AssetKind kind = Arrays.stream(AssetKind.values())
                .filter(each -> each.code() == log.kind.intValue())
                .findFirst()
                .orElseThrow();
        var terms = new LockTerms(
                Address.parse(log.sender),
                Address.parse(log.recipient),
                new Amount(new ChainAsset(config.id(), kind, Address.parse(log.token), log.tokenId), log.amount),
                Bytes32.of(log.hashlock),
                Instant.ofEpochSecond(log.deadline.longValueExact()),
                log.leg.intValueExact());
        return Optional.of(new LockEvent.Locked(origin, terms, Bytes32.of(log.swapId)));
    }
}
