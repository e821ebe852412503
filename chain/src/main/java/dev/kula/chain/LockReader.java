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
 * Reads one chain's locks at the newest block, and then at the final one if it can. A claim needs only the first, so a
 * failure of the second never takes it away.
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

    /** A lock whose final state is not known reads as never made in a final block of 1970, from which nothing follows. */
    synchronized LockReadings read(List<Bytes32> locks) {
        ChainHeads.Block latest = chain.latest();
        List<LockState> states = chain.states(locks, latest);
        Map<Bytes32, LockReading> readings = new HashMap<>();
        for (int i = 0; i < locks.size(); i++) {
            note(locks.get(i), states.get(i), latest);
            readings.put(locks.get(i), new LockReading(states.get(i), latest.time(), LockState.NONE, Instant.EPOCH));
        }
        // A node that hangs on the final block would otherwise be silent each time that a claim is to be sent.
        if (skipFinalOnce) {
            skipFinalOnce = false;
            return new LockReadings(readings);
        }
        try {
            ChainHeads.Block finalized = chain.finalized(latest);
            if (finalized.number() > latest.number()) {
                // The chain has moved on since the first question, so the final block is the newest one too.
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
     * For a node that has pruned the final block's state. A lock only moves forward, so one that is as it was in a block
     * that has since become final was so in the final block too. One that does not exist yet did not exist then.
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
