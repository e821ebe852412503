package dev.kula.protocol.lock;

import java.util.Collection;
import java.util.List;
import java.util.Optional;

/**
 * A leg to return to its sender: at once with waivers, or from its deadline on without them.
 *
 * @param waivers none, or one from each of {@link LockTerms#mustWaive} in that order
 */
public record RefundRequest(LockTerms terms, List<RefundWaiver> waivers) {
    public RefundRequest {
        waivers = List.copyOf(waivers);
    }

    /** A refund with the lock's waivers, if the checked ones hold them all. */
    public static RefundRequest of(LockTerms terms, Collection<RefundWaiver> checked) {
        List<RefundWaiver> found = terms.mustWaive().stream()
                .flatMap(party -> checked.stream()
                        .filter(each -> each.isFrom(party, terms))
                        .limit(1))
                .toList();
        return new RefundRequest(terms, found.size() == terms.mustWaive().size() ? found : List.of());
    }

    /** The refund that the contract would take now, if any. The waivers must have been checked. */
    public static Optional<RefundRequest> ifDue(LockTerms terms, LockReading seen, Collection<RefundWaiver> waivers) {
        return seen.latest() == LockState.LOCKED
                ? Optional.of(of(terms, waivers))
                        .filter(refund -> refund.isWaived() || seen.isExpired(terms.deadline()))
                : Optional.empty();
    }

    public boolean isWaived() {
        return !waivers.isEmpty();
    }
}
