package dev.kula.coordinator.round;

import dev.kula.coordinator.store.StoredBond;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.network.BondRequirement;
import dev.kula.protocol.swap.Proposal;
import dev.kula.protocol.swap.Seat;
import java.math.BigInteger;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What each owner has bonded, and what its swaps under way need of that. Amounts are in the bond's base units. */
final class BondCover {
    private final BondRequirement requirement;
    private final AssetCatalog catalog;
    private final Map<Address, List<StoredBond>> bonds;
    private final Map<Address, BigInteger> used = new HashMap<>();
    private final Map<Address, Instant> usedUntil = new HashMap<>();

    BondCover(BondRequirement requirement, AssetCatalog catalog, List<StoredBond> unbarred, List<Proposal> underWay) {
        this.requirement = requirement;
        this.catalog = catalog;
        this.bonds = unbarred.stream().collect(Collectors.groupingBy(StoredBond::owner));
        underWay.forEach(this::add);
    }

    void add(Proposal swap) {
        needsOf(swap).forEach((owner, needed) -> {
            used.merge(owner, needed, BigInteger::add);
            usedUntil.merge(owner, endOf(swap), BondCover::later);
        });
    }

    /** The bond that the swap needs of each owner with a crossing seat. */
    Map<Address, BigInteger> needsOf(Proposal swap) {
        return swap.crossingSeats().stream()
                .map(seat -> swap.seats().get(seat).owner())
                .distinct()
                .collect(Collectors.toMap(
                        owner -> owner, owner -> requirement.neededFor(swap.heldUpBy(owner), catalog)));
    }

    /** What is left for another swap that ends at this time, from the bonds that outlast it and those under way. */
    BigInteger free(Address owner, Instant end) {
        Instant until = later(end, usedUntil.getOrDefault(owner, end)).plus(requirement.margin());
        return bonds.getOrDefault(owner, List.of()).stream()
                .filter(bond -> !bond.deadline().isBefore(until))
                .map(StoredBond::amount)
                .reduce(BigInteger.ZERO, BigInteger::add)
                .subtract(used.getOrDefault(owner, BigInteger.ZERO))
                .max(BigInteger.ZERO);
    }

    static Instant endOf(Proposal swap) {
        return swap.seats().stream()
                .map(Seat::deadline)
                .reduce(BondCover::later)
                .orElseThrow();
    }

    private static Instant later(Instant one, Instant other) {
        return one.isAfter(other) ? one : other;
    }
}
