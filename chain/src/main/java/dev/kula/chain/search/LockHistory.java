package dev.kula.chain.search;

import dev.kula.chain.LockEvent;
import dev.kula.chain.SourceTransaction;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import java.util.List;
import java.util.Optional;

/** A leg's history, as the logs of its lock tell it. */
public record LockHistory(LockEvent.Locked locked, List<LockEvent.Outcome> outcomes) {
    public LockHistory {
        outcomes = List.copyOf(outcomes);
    }

    public LockTerms terms() {
        return locked.terms();
    }

    /** Every leg of the same lock. A joint lock's one log holds them all. */
    public List<LockHistory> wholeLock() {
        return terms().joint().map(JointLock::legs).orElse(List.of(terms())).stream()
                .map(leg -> new LockHistory(new LockEvent.Locked(locked.origin(), leg, locked.swap()), outcomes))
                .toList();
    }

    /** The hashlock that ties the lock to the rest of its swap. Direct swaps and bonds have none, and stand alone. */
    public Optional<Bytes32> hashlock() {
        return hashlockOf(terms());
    }

    static Optional<Bytes32> hashlockOf(LockTerms leg) {
        return Optional.of(leg.hashlock()).filter(hashlock -> !hashlock.equals(Bytes32.ZERO));
    }

    /** The claim or the refund. */
    public Optional<LockEvent.Outcome> closing() {
        return outcomes.stream()
                .filter(event -> event instanceof LockEvent.Claimed || event instanceof LockEvent.Refunded)
                .findFirst();
    }

    public LockState state() {
        return closing()
                .map(event -> event instanceof LockEvent.Claimed ? LockState.CLAIMED : LockState.REFUNDED)
                .orElse(LockState.LOCKED);
    }

    public boolean wasWaived() {
        return outcomes.stream().anyMatch(event -> event instanceof LockEvent.Refunded refund && refund.waived());
    }

    /** Whether the leg's payout is still to be made. */
    public boolean isOwed() {
        int position = terms().position();
        return outcomes.stream().anyMatch(event -> event instanceof LockEvent.Owed owed && owed.position() == position)
                && outcomes.stream()
                        .noneMatch(event -> event instanceof LockEvent.Withdrawn paid && paid.position() == position);
    }

    /** The transaction that put the lock in its present state. */
    public SourceTransaction lastChange() {
        return closing().map(LockEvent::origin).orElse(locked.origin());
    }
}
