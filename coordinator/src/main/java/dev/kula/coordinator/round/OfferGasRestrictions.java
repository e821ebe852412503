package dev.kula.coordinator.round;

import dev.kula.coordinator.store.StoredOffer;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.swap.GasBudget;
import dev.kula.protocol.swap.GasBudget.Usage;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Proposal;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Keeps matching from finding the same unaffordable swap in every round. Matching knows nothing of gas, so each such
 * swap adds a restriction that rules it out to the offer that cannot afford it.
 *
 * <p>Only affected offers get a restriction, since a market with minimums is slower to match and gives worse results.
 * Restrictions are not stored: a new primary relearns them at the cost of a round.
 */
final class OfferGasRestrictions {
    /**
     * A restriction may rule out good swaps too, so it expires after this time. Only the minimum that every swap must
     * meet stays.
     */
    static final Duration LIFE = Duration.ofMinutes(5);

    private final InstantSource clock;
    private final Map<Bytes32, Restriction> restrictions = new HashMap<>();
    private final Map<Bytes32, Lapse> lapses = new HashMap<>();

    /** Extra limits that matching applies to an offer, on top of its signed terms. */
    record Restriction(BigInteger minWorth, Set<Address> excludedOwners) {
        static final Restriction NONE = new Restriction(BigInteger.ZERO, Set.of());

        Restriction and(Restriction other) {
            Set<Address> excluded = new HashSet<>(excludedOwners);
            excluded.addAll(other.excludedOwners);
            return new Restriction(minWorth.max(other.minWorth), Set.copyOf(excluded));
        }

        /** Applies the restriction. {@code everyone} is used as the counterparties of an offer that names none. */
        dev.kula.matching.Offer narrow(dev.kula.matching.Offer offer, Set<String> everyone) {
            Set<String> partners = offer.counterparties();
            if (!excludedOwners.isEmpty()) {
                partners = new HashSet<>(partners == null ? everyone : partners);
                for (Address owner : excludedOwners) {
                    partners.remove(owner.toString());
                }
            }
            return new dev.kula.matching.Offer(
                    offer.id(),
                    offer.owner(),
                    offer.gives(),
                    offer.wants(),
                    offer.maxWorth(),
                    offer.minWorth().max(new BigDecimal(minWorth)),
                    partners,
                    offer.priority());
        }
    }

    private record Lapse(Instant time, Restriction remainder) {}

    OfferGasRestrictions(InstantSource clock) {
        this.clock = clock;
    }

    /** The current restrictions, by offer. It drops those of offers that have closed. */
    Map<Bytes32, Restriction> current(Predicate<Bytes32> isOpen) {
        Instant now = clock.instant();
        lapses.forEach((offer, lapse) -> {
            if (!lapse.time().isAfter(now)) {
                restrictions.put(offer, lapse.remainder());
            }
        });
        restrictions.keySet().removeIf(isOpen.negate());
        lapses.keySet().retainAll(restrictions.keySet());
        lapses.values().removeIf(lapse -> !lapse.time().isAfter(now));
        return Map.copyOf(restrictions);
    }

    /**
     * Adds a restriction that rules the swap out, unless the offer could afford it once its live swaps have settled.
     */
    void learn(StoredOffer stored, Proposal swap, Usage spent) {
        Offer offer = stored.offer();
        if (GasBudget.check(offer, stored.id(), swap, spent).passed()) {
            return;
        }
        Bytes32 id = stored.id();
        Usage needed = Usage.underWay(swap, id);
        if (GasBudget.isDust(offer, id, swap)) {
            tighten(stored, GasBudget.leastWorth(offer, needed.total()), Set.of());
            return;
        }
        boolean locksTooMany = needed.plus(spent).waste() > GasBudget.of(offer).waste();
        excludeSmallest(
                stored,
                swap,
                swap.legs().stream()
                        .filter(leg -> !leg.isRelay())
                        .filter(leg -> leg.from().equals(id)
                                || (!locksTooMany && leg.to().equals(id)))
                        .toList());
    }

    /** Stops the offer from trading with the counterparty of the least valuable of these legs. */
    void excludeSmallest(StoredOffer stored, Proposal swap, List<Leg> legs) {
        legs.stream()
                .min(Comparator.comparing(leg -> worthOf(leg, stored.offer())))
                .map(leg -> swap.ownerOf(leg.from().equals(stored.id()) ? leg.to() : leg.from()))
                .ifPresent(partner -> tighten(stored, BigInteger.ZERO, Set.of(partner)));
    }

    private void tighten(StoredOffer stored, BigInteger least, Set<Address> partners) {
        Restriction last = restrictions.getOrDefault(stored.id(), Restriction.NONE);
        Restriction next = last.and(new Restriction(least, partners));
        restrictions.put(stored.id(), next);
        BigInteger lasting = next.minWorth()
                .min(GasBudget.leastWorth(
                        stored.offer(), Usage.least(stored.offer()).total()));
        lapses.put(stored.id(), new Lapse(clock.instant().plus(LIFE), new Restriction(lasting, Set.of())));
    }

    /** An offer names an asset on one side only, so one of the two terms is zero. */
    private static BigInteger worthOf(Leg leg, Offer offer) {
        var fill = new OfferFill(Map.of(leg.asset(), leg.amount()), Map.of(leg.asset(), leg.amount()));
        return fill.worthGiven(offer).add(fill.worthReceived(offer));
    }
}
