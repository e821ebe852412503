package dev.kula.agent.rescue;

import dev.kula.chain.BackwardBlockSearch;
import dev.kula.chain.Chain;
import dev.kula.chain.ChainException;
import dev.kula.chain.ChainHeads;
import dev.kula.chain.Chains;
import dev.kula.chain.EventFilter;
import dev.kula.chain.LockEvent;
import dev.kula.chain.MissingHistoryException;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockReading;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.swap.Proposal;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Scans one chain's logs for the locks of some addresses. It reads the newest blocks first and a little more history on
 * each scan, so that a claim never waits for old logs. Only blocks that are not yet final are read twice.
 */
final class LockLogScanner {
    private static final int MOST_REMEMBERED = 100_000;
    private static final int PAYOUT_CHECKS_A_SCAN = 16;

    /** The most blocks that one scan reads again, however far finality lags. */
    private static final long MOST_BLOCKS_READ_AGAIN = 1024;

    private final Chains chains;
    private final Chain chain;
    private final Set<Address> owners;
    private final Consumer<LockEvent.Locked> onLock;
    private final InstantSource clock;
    private final Duration timeForHistory;
    private final Map<LegId, LockTerms> locks = new LinkedHashMap<>();
    private final Set<LegId> owed = new HashSet<>();
    private final Set<LegId> payoutsToCheck = new LinkedHashSet<>();

    /** The legs whose payouts were logged before their locks were found, since history is read newest first. */
    private final Set<LegId> payoutsOfUnknownLocks = new HashSet<>();

    /**
     * The block in which each hashlock's secrets were revealed. It covers everyone's swaps, because the owner's lock
     * that the secrets open may be on a chain that is scanned later.
     */
    private final LinkedHashMap<Bytes32, Long> revealedIn = new LinkedHashMap<>();

    private @Nullable BackwardBlockSearch<LockEvent> history;
    private @Nullable Boundary boundary;
    private boolean skipBoundaryOnce;
    private Set<LegId> overAtLastScan = Set.of();

    /** The newest block in which a payout's log may have been missed. A lock that is no newer may be owed without one. */
    private long payoutsMissedUpTo = -1;

    /** A leg as the chain shows it now. {@code isOwed} is true only if its payout is owed to one of the owners. */
    record FoundLock(LockTerms terms, LockReading reading, boolean isOwed) {
        /** Who the funds belong to once the lock has closed. */
        Address payee() {
            return payeeOf(terms, reading);
        }
    }

    /** The legs of a joint lock share its id. */
    private record LegId(Bytes32 lock, int position) {
        static LegId of(LockTerms leg) {
            return new LegId(leg.id(), leg.position());
        }
    }

    /** Logs up to this block are read only once. Unless it is final, scans check that it is still on the chain. */
    private record Boundary(ChainHeads.Block block, boolean isFinal) {}

    LockLogScanner(
            Chains chains,
            Chain chain,
            Set<Address> owners,
            Consumer<LockEvent.Locked> onLock,
            InstantSource clock,
            Duration timeForHistory) {
        this.chains = chains;
        this.chain = chain;
        this.owners = owners;
        this.onLock = onLock;
        this.clock = clock;
        this.timeForHistory = timeForHistory;
    }

    /** Follows a leg whether or not its log is found. A direct swap locks nothing, so there is nothing to follow. */
    void follow(LockTerms lock) {
        if (!lock.isDirect()) {
            locks.put(LegId.of(lock), lock);
        }
    }

    /** Scans, and returns the owners' locks. A lock that needs nothing more is returned twice more, then forgotten. */
    List<FoundLock> scan() {
        BackwardBlockSearch<LockEvent> older = readNewBlocks();
        Instant until = clock.instant().plus(timeForHistory);
        while (older.hasNext() && !clock.instant().isAfter(until)) {
            older.next().reversed().forEach(event -> note(event, false));
        }
        if (!older.hasNext()) {
            payoutsOfUnknownLocks.clear();
        }
        checkPayouts();
        List<FoundLock> foundLocks = foundLocks();
        // A lock can close after the logs are read but before its state is. The log of a failed payout then appears
        // only in the next scan, so the lock is kept until then.
        Set<LegId> over = foundLocks.stream()
                .filter(this::isOver)
                .map(seen -> LegId.of(seen.terms()))
                .collect(Collectors.toSet());
        overAtLastScan.stream().filter(over::contains).forEach(locks::remove);
        overAtLastScan = over;
        owed.retainAll(locks.keySet());
        return foundLocks;
    }

    /** Reads the known locks from the contract's state, without searching the logs. */
    List<FoundLock> foundLocks() {
        List<Bytes32> ids = locks.keySet().stream().map(LegId::lock).distinct().toList();
        LockReadings readings = ids.isEmpty() ? LockReadings.NONE : chains.read(chain, ids);
        return locks.values().stream()
                .map(lock -> new FoundLock(lock, readings.of(lock), isOwed(lock, readings.of(lock))))
                .toList();
    }

    /** The blocks that have not been searched yet, if any. */
    Optional<RescueReport.Unsearched> unsearched() {
        BackwardBlockSearch<LockEvent> older = history;
        return older == null || older.searchedFrom() <= chain.config().deployedAt()
                ? Optional.empty()
                : Optional.of(new RescueReport.Unsearched(older.searchedFrom(), older.isPruned()));
    }

    /** Whether later scans may still find that a known leg is owed. */
    boolean hasPayoutsToCheck() {
        return !payoutsToCheck.isEmpty();
    }

    boolean hasSeenClaim(Bytes32 hashlock) {
        return revealedIn.containsKey(hashlock);
    }

    /** The secrets that a claim on this chain has published. */
    Optional<List<Secret>> secrets(Bytes32 hashlock) {
        Long block = revealedIn.get(hashlock);
        if (block != null) {
            for (LockEvent event : events(block, block)) {
                if (event instanceof LockEvent.Revealed revealed
                        && revealed.hashlock().equals(hashlock)) {
                    return Optional.of(revealed.secrets());
                }
            }
            // A reorganisation has undone the claim. It is noted again if it comes back.
            revealedIn.remove(hashlock);
        }
        return Optional.empty();
    }

    /**
     * Reads the new blocks, and returns the search of older ones. That search restarts if a long pause may have skipped
     * logs, or a reorganisation has replaced blocks that were not to be read again.
     */
    private BackwardBlockSearch<LockEvent> readNewBlocks() {
        ChainHeads.Block latest = chain.latest();
        Optional<Boundary> found = findBoundary(latest);
        BackwardBlockSearch<LockEvent> older = history;
        Boundary from = boundary;
        if (older == null || from == null || latest.number() - from.block().number() > 2 * MOST_BLOCKS_READ_AGAIN) {
            from = found.orElse(new Boundary(latest, false));
            older = new BackwardBlockSearch<>(
                    chain.config().deployedAt(), from.block().number(), chain::widestLogQuery, this::events);
            history = older;
            boundary = from;
        }
        long readUpTo = from.block().number();
        // The newest block is always read here, so that a node which serves no logs is noticed.
        long first = Math.max(chain.config().deployedAt(), Math.min(readUpTo + 1, latest.number()));
        events(first, latest.number()).forEach(event -> note(event, true));
        found.filter(next -> next.block().number() >= readUpTo).ifPresent(next -> boundary = next);
        return older;
    }

    /**
     * Finds the next boundary, and drops the present one if its block has been replaced. It is empty if the node cannot
     * tell, and then once more, since a node that hangs on these blocks would otherwise never be asked for logs.
     */
    private Optional<Boundary> findBoundary(ChainHeads.Block latest) {
        if (skipBoundaryOnce) {
            skipBoundaryOnce = false;
            return Optional.empty();
        }
        try {
            dropBoundaryIfReplaced();
            ChainHeads.Block finalized = chain.finalized(latest);
            long oldest = latest.number() - MOST_BLOCKS_READ_AGAIN;
            Boundary next = finalized.number() < oldest
                    ? new Boundary(chain.block(oldest), false)
                    : new Boundary(finalized.number() > latest.number() ? latest : finalized, true);
            // The next boundary vouches for older blocks only if no reorganisation came between the two readings.
            dropBoundaryIfReplaced();
            return Optional.of(next);
        } catch (ChainException e) {
            skipBoundaryOnce = true;
            return Optional.empty();
        }
    }

    private void dropBoundaryIfReplaced() {
        Boundary present = boundary;
        if (present != null
                && !present.isFinal()
                && !chain.block(present.block().number()).equals(present.block())) {
            boundary = null;
        }
    }

    /**
     * Reads all logs in a range. An attacker can put more logs in a block than a node will return, so on failure this
     * falls back to the owners' locks alone.
     */
    private List<LockEvent> events(long fromBlock, long toBlock) {
        try {
            return chain.events(new EventFilter.Everything(), fromBlock, toBlock);
        } catch (MissingHistoryException e) {
            throw e;
        } catch (ChainException e) {
            List<LockEvent> own = new ArrayList<>();
            for (Address owner : owners) {
                own.addAll(chain.events(new EventFilter.LocksFrom(owner), fromBlock, toBlock));
                own.addAll(chain.events(new EventFilter.LocksTo(owner), fromBlock, toBlock));
            }
            payoutsToCheck.addAll(locks.keySet());
            payoutsMissedUpTo = Math.max(payoutsMissedUpTo, toBlock);
            return own;
        }
    }

    private void note(LockEvent event, boolean isNew) {
        switch (event) {
            case LockEvent.Locked locked -> {
                LockTerms lock = locked.terms();
                if (owners.contains(lock.sender()) || owners.contains(lock.recipient())) {
                    follow(lock);
                    LegId leg = LegId.of(lock);
                    if (locks.containsKey(leg)
                            && (payoutsOfUnknownLocks.remove(leg)
                                    || locked.origin().block() <= payoutsMissedUpTo)) {
                        payoutsToCheck.add(leg);
                    }
                    onLock.accept(locked);
                }
            }
            // No real swap has more secrets than this, and a claim's gas grows with their number.
            case LockEvent.Revealed revealed
            when revealed.secrets().size() <= Proposal.MOST_SEATS -> {
                if (isNew) {
                    revealedIn.putLast(revealed.hashlock(), revealed.origin().block());
                } else if (!revealedIn.containsKey(revealed.hashlock())) {
                    revealedIn.putFirst(revealed.hashlock(), revealed.origin().block());
                }
            }
            case LockEvent.Owed payout -> notePayout(new LegId(payout.lock(), payout.position()), payout);
            case LockEvent.Withdrawn payout -> notePayout(new LegId(payout.lock(), payout.position()), payout);
            default -> {}
        }
        if (revealedIn.size() > MOST_REMEMBERED) {
            revealedIn.pollFirstEntry();
        }
    }

    private void notePayout(LegId leg, LockEvent log) {
        if (locks.containsKey(leg)) {
            payoutsToCheck.add(leg);
        } else if (payoutsOfUnknownLocks.size() < MOST_REMEMBERED) {
            payoutsOfUnknownLocks.add(leg);
        } else {
            payoutsMissedUpTo = Math.max(payoutsMissedUpTo, log.origin().block());
        }
    }

    /**
     * Asks the contract about a payout only when a log says that it changed, or such a log may have been missed. So junk
     * locks that stay owed cost no further calls.
     */
    private void checkPayouts() {
        for (LegId lock : payoutsToCheck.stream().limit(PAYOUT_CHECKS_A_SCAN).toList()) {
            if (chain.isOwed(Objects.requireNonNull(locks.get(lock)))) {
                owed.add(lock);
            } else {
                owed.remove(lock);
            }
            payoutsToCheck.remove(lock);
        }
    }

    private boolean isOwed(LockTerms lock, LockReading reading) {
        return reading.latest().isClosed() && owners.contains(payeeOf(lock, reading)) && owed.contains(LegId.of(lock));
    }

    private static Address payeeOf(LockTerms lock, LockReading reading) {
        return reading.latest() == LockState.CLAIMED ? lock.recipient() : lock.sender();
    }

    private boolean isOver(FoundLock seen) {
        LockTerms lock = seen.terms();
        boolean isLostToRecipient =
                !owners.contains(lock.sender()) && seen.reading().canNeverPay(lock);
        return !seen.isOwed()
                && !payoutsToCheck.contains(LegId.of(lock))
                && (seen.reading().isOver(lock) || isLostToRecipient);
    }
}
