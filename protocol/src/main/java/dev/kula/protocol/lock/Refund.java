package dev.kula.protocol.lock;

import dev.kula.protocol.crypto.Bytes32;
import java.util.Collection;
import java.util.Optional;

/** A lock to return to its sender: at once with a waiver, or from its deadline on without one. */
public record Refund(Terms terms, Optional<Waiver> waiver) {
    /** The refund that the contract would take now, if any. The waivers must have been checked. */
    public static Optional<Refund> ifDue(Terms terms, LockReading seen, Collection<Waiver> waivers) {
        if (seen.latest() != LockState.LOCKED) {
            return Optional.empty();
        }
        Bytes32 id = terms.id();
        Optional<Waiver> waiver =
                waivers.stream().filter(each -> each.lock().equals(id)).findFirst();
        return waiver.isPresent() || seen.isExpired(terms.deadline())
                ? Optional.of(new Refund(terms, waiver))
                : Optional.empty();
    }
}
