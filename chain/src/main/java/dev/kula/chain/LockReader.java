package dev.kula.chain;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockReading;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.lock.LockState;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads one chain's locks at the newest block, and then at the final block if it can. A claim needs only the first
 * reading, so that one is returned even if the second fails.
 */
final class LockReader {
    private static final Logger LOG = LoggerFactory.getLogger(LockReader.class);
    private static final int LOCKS_REMEMBERED = 10_000;

    private final Chain chain;
    private final LinkedHashMap<Bytes32, Snapshot> firstSeen = new LinkedHashMap<>();
    private boolean skipFinalOnce;
    private boolean hasWarned;

    /** The first block in which this reader saw a lock in its present state. */
    private record Snapshot(LockState state, ChainHeads.Block block) {}

    LockReader(Chain chain) {
        this.chain = chain;
    }

    /**
     * Reads the locks. An unknown final state is given as {@code NONE} at the epoch, from which no rule draws a
     * conclusion.
     */
    synchronized LockReadings read(List<Bytes32> locks) {
        ChainHeads.Block latest = chain.latest();
        List<LockState> states = chain.states(locks, latest);
        Map<Bytes32, LockReading> readings = new HashMap<>();
        for (int i = 0; i < locks.size(); i++) {
            note(locks.get(i), states.get(i), latest);
            readings.put(locks.get(i), new LockReading(states.get(i), latest.time(), LockState.NONE, Instant.EPOCH));
        }
        // Skip the final block once after a failure. A node that hangs on it would otherwise be down whenever a claim
        // is due.
        if (skipFinalOnce) {
            skipFinalOnce = false;
            return new LockReadings(readings);
        }
        try {
            ChainHeads.Block finalized = chain.finalized(latest);
            if (finalized.number() > latest.number()) {
                // The chain has advanced since the first request, so the final block is also the newest one known.
                return chain.read(locks, new ChainHeads(finalized, finalized));
            }
            finalStates(locks, states, latest, finalized)
                    .forEach((lock, state) -> readings.computeIfPresent(
                            lock,
                            (id, seen) -> new LockReading(seen.latest(), seen.latestTime(), state, finalized.time())));
            hasWarned = false;
        } catch (ChainException e) {
            skipFinalOnce = true;
            if (!hasWarned) {
                LOG.warn("cannot read the final block, so only claims go on: {}", e.getMessage());
            }
            hasWarned = true;
        }
        return new LockReadings(readings);
    }

    private Map<Bytes32, LockState> finalStates(
            List<Bytes32> locks, List<LockState> newest, ChainHeads.Block latest, ChainHeads.Block finalized) {
        List<LockState> states;
        try {
            states = finalized.equals(latest) ? newest : chain.states(locks, finalized);
        } catch (ChainException pruned) {
            return inferred(locks, newest, finalized);
        }
        Map<Bytes32, LockState> byId = new HashMap<>();
        IntStream.range(0, locks.size()).forEach(i -> byId.put(locks.get(i), states.get(i)));
        return byId;
    }

    /**
     * Infers final states when the node has pruned the final block's state. A lock's state only moves forward, so if it
     * is unchanged since a block that is now final, that is its final state. A lock that does not exist now did not
     * exist then.
     */
    private Map<Bytes32, LockState> inferred(List<Bytes32> locks, List<LockState> newest, ChainHeads.Block finalized) {
        Map<Long, ChainHeads.Block> canonical = new HashMap<>();
        Map<Bytes32, LockState> byId = new HashMap<>();
        for (int i = 0; i < locks.size(); i++) {
            Snapshot seen = firstSeen.get(locks.get(i));
            if (newest.get(i) == LockState.NONE) {
                byId.put(locks.get(i), LockState.NONE);
            } else if (seen != null && seen.block().number() <= finalized.number()) {
                if (canonical
                        .computeIfAbsent(seen.block().number(), chain::block)
                        .equals(seen.block())) {
                    byId.put(locks.get(i), seen.state());
                } else {
                    firstSeen.remove(locks.get(i));
                }
            }
        }
        return byId;
    }

    private void note(Bytes32 lock, LockState state, ChainHeads.Block block) {
        Snapshot earlier = firstSeen.get(lock);
        firstSeen.putLast(lock, earlier != null && earlier.state() == state ? earlier : new Snapshot(state, block));
        if (firstSeen.size() > LOCKS_REMEMBERED) {
            firstSeen.pollFirstEntry();
        }
    }
}
