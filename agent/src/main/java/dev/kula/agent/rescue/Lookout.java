package dev.kula.agent.rescue;

import dev.kula.chain.Chain;
import dev.kula.chain.EventFilter;
import dev.kula.chain.Heads;
import dev.kula.chain.LockEvent;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockReading;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.Readings;
import dev.kula.protocol.lock.Terms;
import dev.kula.protocol.swap.Proposal;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Follows one chain's logs for the locks of some addresses. Only blocks that are not yet final are read twice. */
final class Lookout {
    private static final long BLOCKS_A_PAGE = 10_000;
    private static final int CLAIMS_REMEMBERED = 100_000;

    private final Chain chain;
    private final Set<Address> owners;
    private final Consumer<Terms> onLock;
    private final Map<Bytes32, Terms> locks = new LinkedHashMap<>();
    private final Set<Bytes32> onceOwed = new HashSet<>();

    /** By hashlock, for anyone's swap: the lock that a claim opens may be on a chain that is read later. */
    private final LinkedHashMap<Bytes32, Long> revealedIn = new LinkedHashMap<>();

    private long cursor;

    /** A lock as the chain shows it now. It is owed only where the payout that failed is to one of the owners. */
    record Sighting(Terms terms, LockReading reading, boolean isOwed) {}

    Lookout(Chain chain, Set<Address> owners, Consumer<Terms> onLock) {
        this.chain = chain;
        this.owners = owners;
        this.onLock = onLock;
        this.cursor = chain.config().deployedAt();
    }

    /** The owners' locks. One that can never need anything again is shown a last time, then forgotten. */
    List<Sighting> look() {
        Heads heads = chain.heads();
        for (long from = cursor; from <= heads.latest().number(); from += BLOCKS_A_PAGE) {
            long to = Math.min(heads.latest().number(), from + BLOCKS_A_PAGE - 1);
            chain.events(new EventFilter.Everything(), from, to).forEach(this::note);
            cursor = Math.max(cursor, Math.min(to, heads.finalized().number()) + 1);
        }
        Readings readings = chain.read(List.copyOf(locks.keySet()), heads);
        List<Sighting> sightings = locks.values().stream()
                .map(lock -> new Sighting(lock, readings.of(lock), isOwed(lock, readings.of(lock))))
                .toList();
        sightings.stream()
                .filter(this::isOver)
                .forEach(over -> locks.remove(over.terms().id()));
        onceOwed.retainAll(locks.keySet());
        return sightings;
    }

    /** The secrets that a claim on this chain has published. */
    Optional<List<Secret>> secrets(Bytes32 hashlock) {
        Long block = revealedIn.get(hashlock);
        if (block != null) {
            for (LockEvent event : chain.events(new EventFilter.Everything(), block, block)) {
                if (event instanceof LockEvent.Revealed revealed
                        && revealed.hashlock().equals(hashlock)) {
                    return Optional.of(revealed.secrets());
                }
            }
        }
        return Optional.empty();
    }

    private void note(LockEvent event) {
        switch (event) {
            case LockEvent.Locked locked -> {
                Terms lock = locked.terms();
                if (owners.contains(lock.sender()) || owners.contains(lock.recipient())) {
                    locks.put(lock.id(), lock);
                    onLock.accept(lock);
                }
            }
            case LockEvent.Revealed revealed -> {
                // No swap has more secrets, and a claim's gas grows with them.
                if (revealed.secrets().size() <= Proposal.MOST_SEATS) {
                    revealedIn.putLast(revealed.hashlock(), revealed.origin().block());
                }
                if (revealedIn.size() > CLAIMS_REMEMBERED) {
                    revealedIn.pollFirstEntry();
                }
            }
            case LockEvent.Owed owed -> onceOwed.add(owed.lock());
            case LockEvent.Outcome readFromTheContract -> {}
        }
    }

    private boolean isOwed(Terms lock, LockReading reading) {
        return reading.latest().isClosed()
                && owners.contains(reading.latest() == LockState.CLAIMED ? lock.recipient() : lock.sender())
                && onceOwed.contains(lock.id())
                && chain.isOwed(lock.id());
    }

    private boolean isOver(Sighting seen) {
        Terms lock = seen.terms();
        boolean isLostToRecipient =
                !owners.contains(lock.sender()) && seen.reading().canNeverPay(lock.deadline());
        return !seen.isOwed() && (seen.reading().isOver(lock.deadline()) || isLostToRecipient);
    }
}
