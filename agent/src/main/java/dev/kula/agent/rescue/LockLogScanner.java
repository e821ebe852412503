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
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Follows one chain's logs for the locks of some addresses. It reads the newest blocks first and goes back a little at
 * each look, so that a claim never waits for old history. Only blocks that are not yet final are read twice.
 */
final class LockLogScanner {
    private static final int MOST_REMEMBERED = 100_000;
    private static final int PAYOUT_CHECKS_A_LOOK = 16;

    /** No more blocks than this are read again at each look, however far behind finality is. */
    private static final long MOST_BLOCKS_READ_AGAIN = 1024;

    private final Chains chains;
    private final Chain chain;
    private final Set<Address> owners;
    private final Consumer<LockEvent.Locked> onLock;
    private final InstantSource clock;
    private final Duration timeForHistory;
    private final Map<Bytes32, LockTerms> locks = new LinkedHashMap<>();
    private final Set<Bytes32> owed = new HashSet<>();
    private final LinkedHashSet<Bytes32> payoutsToCheck = new LinkedHashSet<>();

    /** By hashlock, for anyone's swap: the lock that a claim opens may be on a chain that is read later. */
    private final LinkedHashMap<Bytes32, Long> revealedIn = new LinkedHashMap<>();

    private @Nullable BackwardBlockSearch<LockEvent> history;
    private long cursor;
    private Set<Bytes32> overAtLastLook = Set.of();

    /** A lock as the chain shows it now. It is owed only where the payout that failed is to one of the owners. */
    record FoundLock(LockTerms terms, LockReading reading, boolean isOwed) {}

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

    /** Follows a lock whether or not its log is found. */
    void follow(LockTerms lock) {
        locks.put(lock.id(), lock);
    }

    /** The owners' locks. One that can never need anything again is shown twice more, then forgotten. */
    List<FoundLock> look() {
        BackwardBlockSearch<LockEvent> older = readNewBlocks();
        Instant until = clock.instant().plus(timeForHistory);
        while (older.hasNext() && !clock.instant().isAfter(until)) {
            older.next().reversed().forEach(event -> note(event, false));
        }
        checkPayouts(older.hasNext());
        List<FoundLock> sightings = sightings();
        // A lock can close between the reading of the logs and that of its state, and its payout's log comes a look
        // later.
        Set<Bytes32> over = sightings.stream()
                .filter(this::isOver)
                .map(seen -> seen.terms().id())
                .collect(Collectors.toSet());
        overAtLastLook.stream().filter(over::contains).forEach(locks::remove);
        overAtLastLook = over;
        owed.retainAll(locks.keySet());
        return sightings;
    }

    /** The same from the contract's state alone, which is enough for the locks that are already known. */
    List<FoundLock> sightings() {
        LockReadings readings = locks.isEmpty() ? LockReadings.NONE : chains.read(chain, List.copyOf(locks.keySet()));
        return locks.values().stream()
                .map(lock -> new FoundLock(lock, readings.of(lock), isOwed(lock, readings.of(lock))))
                .toList();
    }

    /** The blocks that are left out so far, if any. */
    Optional<RescueReport.Unsearched> unsearched() {
        BackwardBlockSearch<LockEvent> older = history;
        return older == null || older.searchedFrom() <= chain.config().deployedAt()
                ? Optional.empty()
                : Optional.of(new RescueReport.Unsearched(older.searchedFrom(), older.isPruned()));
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

    /** Returns the search of older blocks. It starts again after a pause so long that it could have missed logs. */
    private BackwardBlockSearch<LockEvent> readNewBlocks() {
        ChainHeads.Block latest = chain.latest();
        long settled = Math.max(chain.config().deployedAt() - 1, latest.number() - MOST_BLOCKS_READ_AGAIN);
        try {
            settled = Math.max(
                    settled, Math.min(latest.number(), chain.finalized(latest).number()));
        } catch (ChainException e) {
            settled = Math.max(settled, history == null ? latest.number() - 1 : cursor - 1);
        }
        BackwardBlockSearch<LockEvent> older = history;
        if (older == null || latest.number() - cursor > 2 * MOST_BLOCKS_READ_AGAIN) {
            older = new BackwardBlockSearch<>(
                    chain.config().deployedAt(), settled, chain::widestLogQuery, this::events);
            history = older;
            cursor = settled + 1;
        }
        events(cursor, latest.number()).forEach(event -> note(event, true));
        cursor = Math.max(cursor, settled + 1);
        return older;
    }

    /** A stranger can put more logs into one block than a node will return. Then only the owners' locks are asked for. */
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
            return own;
        }
    }

    private void note(LockEvent event, boolean isNew) {
        switch (event) {
            case LockEvent.Locked locked -> {
                LockTerms lock = locked.terms();
                if (owners.contains(lock.sender()) || owners.contains(lock.recipient())) {
                    follow(lock);
                    onLock.accept(locked);
                }
            }
            // No swap has more secrets, and a claim's gas grows with them.
            case LockEvent.Revealed revealed
            when revealed.secrets().size() <= Proposal.MOST_SEATS -> {
                if (isNew) {
                    revealedIn.putLast(revealed.hashlock(), revealed.origin().block());
                } else if (!revealedIn.containsKey(revealed.hashlock())) {
                    revealedIn.putFirst(revealed.hashlock(), revealed.origin().block());
                }
            }
            case LockEvent.Owed payout -> payoutsToCheck.add(payout.lock());
            case LockEvent.Withdrawn payout -> payoutsToCheck.add(payout.lock());
            default -> {}
        }
        if (revealedIn.size() > MOST_REMEMBERED) {
            revealedIn.pollFirstEntry();
        }
        if (payoutsToCheck.size() > MOST_REMEMBERED) {
            payoutsToCheck.removeFirst();
        }
    }

    /** The contract is asked only when a log says that a payout has changed, so owed junk costs no calls. */
    private void checkPayouts(boolean olderLocksMayTurnUp) {
        if (!olderLocksMayTurnUp) {
            payoutsToCheck.retainAll(locks.keySet());
        }
        for (Bytes32 lock : payoutsToCheck.stream()
                .filter(locks::containsKey)
                .limit(PAYOUT_CHECKS_A_LOOK)
                .toList()) {
            if (chain.isOwed(lock)) {
                owed.add(lock);
            } else {
                owed.remove(lock);
            }
            payoutsToCheck.remove(lock);
        }
    }

    private boolean isOwed(LockTerms lock, LockReading reading) {
        return reading.latest().isClosed()
                && owners.contains(reading.latest() == LockState.CLAIMED ? lock.recipient() : lock.sender())
                && owed.contains(lock.id());
    }

    private boolean isOver(FoundLock seen) {
        LockTerms lock = seen.terms();
        boolean isLostToRecipient =
                !owners.contains(lock.sender()) && seen.reading().canNeverPay(lock.deadline());
        return !seen.isOwed()
                && !payoutsToCheck.contains(lock.id())
                && (seen.reading().isOver(lock.deadline()) || isLostToRecipient);
    }
}
