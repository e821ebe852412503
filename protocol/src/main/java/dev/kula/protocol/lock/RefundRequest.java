package dev.kula.protocol.lock;

import dev.kula.protocol.crypto.Bytes32;
import java.util.Collection;
import java.util.Optional;

/** A lock to return to its sender: at once with a waiver, or from its deadline on without one. */
public record RefundRequest(LockTerms terms, Optional<RefundWaiver> waiver) {
    /** The refund that the contract would take now, if any. The waivers must have been checked. */
    public static Optional<RefundRequest> ifDue(LockTerms terms, LockReading seen, Collection<RefundWaiver> waivers) {
        if (seen.latest() != LockState.LOCKED) {
            return Optional.empty();
        }
        Bytes32 id = terms.id();
        Optional<RefundWaiver> waiver =
                waivers.stream().filter(each -> each.lock().equals(id)).findFirst();
        return waiver.isPresent() || seen.isExpired(terms.deadline())
                ? Optional.of(new RefundRequest(terms, waiver))
                : Optional.empty();
    }
}
