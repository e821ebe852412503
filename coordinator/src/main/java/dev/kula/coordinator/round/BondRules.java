package dev.kula.coordinator.round;

import dev.kula.coordinator.round.OfferGasRestrictions.Restriction;
import dev.kula.coordinator.store.BondTable;
import dev.kula.coordinator.store.StoredOffer;
import dev.kula.coordinator.store.UnfilledReason;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.network.AssetListing;
import dev.kula.protocol.network.BondRequirement;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Proposal;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an owner out of a crossing seat unless its bonds cover the swap. Matching knows nothing of bonds, and would find
 * the same swap in every round while the other parties waited. So an offer that can only cross is left out if its owner
 * has no bond to spare. Any other is kept from a partner in each swap that it could not cover, and can still trade in an
 * inner seat or a smaller swap. Call it from one thread at a time.
 */
public final class BondRules {
    /** After this many dropped swaps, a partner is ruled out for all of the owner's offers, however many it posts. */
    private static final int MOST_DROPS_AN_OWNER = 3;

    private final @Nullable BondRequirement requirement;
    private final JointLockPolicy jointLocks;
    private final AssetCatalog catalog;
    private final BondTable table;
    private final Supplier<List<Proposal>> underWay;
    private final InstantSource clock;
    private final Map<Address, List<DroppedSwap>> dropped = new HashMap<>();

    /** A swap that an owner's bonds did not cover. It would have lasted for {@code span}. */
    private record DroppedSwap(
            List<Bytes32> offers, Address partner, BigInteger needed, Duration span, Instant forgottenAt) {}

    /**
     * What bonds mean for one round, by offer.
     *
     * @param leftOut the offers that take no part
     * @param restrictions those of offers that take part
     * @param reasons why the restricted offers wait
     */
    record Limits(
            Map<Bytes32, UnfilledReason> leftOut,
            Map<Bytes32, Restriction> restrictions,
            Map<Bytes32, UnfilledReason> reasons) {}

    /** With no requirement, it allows everything and reads nothing. */
    public BondRules(
            @Nullable BondRequirement requirement,
            AssetCatalog catalog,
            JointLockPolicy jointLocks,
            BondTable table,
            Supplier<List<Proposal>> underWay,
            InstantSource clock) {
        this.requirement = requirement;
        this.jointLocks = jointLocks;
        this.catalog = catalog;
        this.table = table;
        this.underWay = underWay;
        this.clock = clock;
    }

    /** It passes over the offers of absent owners, which wait for another reason. */
    Limits limitsOf(Supplier<List<StoredOffer>> open, Set<Address> present) {
        var limits = new Limits(new HashMap<>(), new HashMap<>(), new HashMap<>());
        if (requirement == null) {
            return limits;
        }
        BondCover cover = cover(requirement);
        Instant now = clock.instant();
        dropped.forEach((owner, swaps) ->
                swaps.removeIf(swap -> !swap.forgottenAt().isAfter(now)
                        || cover.free(owner, now.plus(swap.span())).compareTo(swap.needed()) >= 0));
        dropped.values().removeIf(List::isEmpty);
        UnfilledReason noBond = noBond(requirement);
        for (StoredOffer stored : open.get()) {
            Address owner = stored.offer().owner();
            if (!present.contains(owner)) {
                continue;
            }
            List<DroppedSwap> all = dropped.getOrDefault(owner, List.of());
            List<DroppedSwap> own = all.stream()
                    .filter(swap ->
                            all.size() >= MOST_DROPS_AN_OWNER || swap.offers().contains(stored.id()))
                    .toList();
            if (cover.free(owner, now).signum() == 0 && !jointLocks.mayBeInner(stored.offer())) {
                limits.leftOut().put(stored.id(), noBond);
            } else if (!own.isEmpty()) {
                Set<Address> partners = own.stream().map(DroppedSwap::partner).collect(Collectors.toSet());
                limits.restrictions().put(stored.id(), new Restriction(BigInteger.ZERO, partners));
                DroppedSwap last = own.getLast();
                limits.reasons()
                        .put(
                                stored.id(),
                                lowBond(requirement, last.needed(), cover.free(owner, now.plus(last.span()))));
            }
        }
        return limits;
    }

    /** Starts the checks of one round's swaps. */
    RoundCheck startRound() {
        return new RoundCheck(requirement == null ? null : cover(requirement));
    }

    /** Checks swaps one after another, each on top of those that were proposed before it. */
    final class RoundCheck {
        private final @Nullable BondCover cover;

        private RoundCheck(@Nullable BondCover cover) {
            this.cover = cover;
        }

        boolean covers(Proposal swap) {
            if (cover == null) {
                return true;
            }
            boolean covers = true;
            for (Map.Entry<Address, BigInteger> need : cover.needsOf(swap).entrySet()) {
                if (cover.free(need.getKey(), BondCover.endOf(swap)).compareTo(need.getValue()) < 0) {
                    noteDropped(swap, need.getKey(), need.getValue());
                    covers = false;
                }
            }
            return covers;
        }

        void add(Proposal proposed) {
            if (cover != null) {
                cover.add(proposed);
            }
        }
    }

    /**
     * Ruling out any one partner rules out the swap. The proposal's random salt picks it, so that a partner with whom a
     * good swap exists is not the one every time.
     */
    private void noteDropped(Proposal swap, Address owner, BigInteger needed) {
        List<Integer> seats =
                swap.seatsOf(owner).stream().filter(seat -> !swap.isInner(seat)).toList();
        List<Address> partners = seats.stream()
                .flatMap(seat -> Stream.concat(
                        swap.outgoing(seat).stream().map(Leg::to),
                        swap.incoming(seat).stream().map(Leg::from)))
                .map(swap::ownerOf)
                .toList();
        Instant now = clock.instant();
        dropped.computeIfAbsent(owner, none -> new ArrayList<>())
                .add(new DroppedSwap(
                        seats.stream()
                                .flatMap(seat -> swap.seats().get(seat).offers().stream())
                                .toList(),
                        partners.get(Math.floorMod(swap.salt().hashCode(), partners.size())),
                        needed,
                        Duration.between(now, BondCover.endOf(swap)),
                        now.plus(OfferGasRestrictions.LIFE)));
    }

    private BondCover cover(BondRequirement required) {
        return new BondCover(required, catalog, table.unbarred(required.asset()), underWay.get());
    }

    private UnfilledReason noBond(BondRequirement required) {
        return new UnfilledReason(
                "no-bond",
                "Its swaps need a bond in " + catalog.describe(required.asset()).symbol()
                        + ", and its owner has none free that counts; see kula bond show.",
                0);
    }

    private UnfilledReason lowBond(BondRequirement required, BigInteger needed, BigInteger free) {
        return new UnfilledReason(
                "low-bond",
                "A swap needed a bond of " + format(needed, required) + ", and its owner has " + format(free, required)
                        + " free that lasts long enough; see kula bond show.",
                0);
    }

    /** The units may be more than any lock could hold, so they are not made an amount. */
    private String format(BigInteger units, BondRequirement required) {
        AssetListing listing = catalog.describe(required.asset());
        return new BigDecimal(units, listing.decimals()).stripTrailingZeros().toPlainString() + " " + listing.symbol();
    }
}
