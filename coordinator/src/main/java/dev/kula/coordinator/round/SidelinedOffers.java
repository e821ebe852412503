package dev.kula.coordinator.round;

import dev.kula.chain.Chain;
import dev.kula.chain.ChainException;
import dev.kula.chain.Chains;
import dev.kula.coordinator.book.OfferBook;
import dev.kula.coordinator.settle.OwnerSuspensions;
import dev.kula.coordinator.store.StoredOffer;
import dev.kula.coordinator.store.UnfilledReason;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferLine;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The offers that rounds leave out because a swap stopped at their owner's seat, each with the reason. An owner sits out
 * for a minute. After that, an offer stays out for as long as its owner cannot pay for its gas, since the same swap would
 * only be declined again. An offer that may get an inner seat needs no gas. Call it from one thread at a time.
 */
public final class SidelinedOffers {
    private static final Duration REREAD_AFTER = Duration.ofSeconds(3);
    private static final int MOST_OWNERS_READ = 100;

    private final OfferBook book;
    private final OwnerSuspensions suspensions;
    private final JointLockPolicy jointLocks;
    private final Chains chains;
    private final InstantSource wall;

    /** Only owners that have been suspended are watched, since each costs calls to the nodes. */
    private final Map<Address, GasReading> watched = new HashMap<>();

    private record GasReading(List<ChainId> shortOn, Instant time) {
        static final GasReading NONE = new GasReading(List.of(), Instant.EPOCH);
    }

    public SidelinedOffers(
            OfferBook book,
            OwnerSuspensions suspensions,
            JointLockPolicy jointLocks,
            Chains chains,
            InstantSource wall) {
        this.book = book;
        this.suspensions = suspensions;
        this.jointLocks = jointLocks;
        this.chains = chains;
        this.wall = wall;
    }

    /** The reasons by offer. None counts any passes. */
    Map<Bytes32, UnfilledReason> current() {
        Map<Address, String> suspended = suspensions.causes();
        suspended.keySet().forEach(owner -> watched.putIfAbsent(owner, GasReading.NONE));
        if (watched.isEmpty()) {
            return Map.of();
        }
        rereadGas();
        Map<Bytes32, UnfilledReason> reasons = new HashMap<>();
        Set<Address> affected = new HashSet<>();
        for (StoredOffer stored : book.open()) {
            Address owner = stored.offer().owner();
            reasonFor(stored.offer(), suspended.get(owner)).ifPresent(reason -> {
                reasons.put(stored.id(), reason);
                affected.add(owner);
            });
        }
        watched.keySet().removeIf(owner -> !affected.contains(owner) && !suspended.containsKey(owner));
        return reasons;
    }

    private Optional<UnfilledReason> reasonFor(Offer offer, @Nullable String suspension) {
        List<ChainId> shortOn =
                watched.getOrDefault(offer.owner(), GasReading.NONE).shortOn();
        if ((isAllOn(shortOn, offer.give()) || isAllOn(shortOn, offer.want())) && !jointLocks.mayBeInner(offer)) {
            String where = shortOn.stream().map(ChainId::toString).collect(Collectors.joining(" and "));
            return Optional.of(new UnfilledReason("no-gas", "Its owner holds too little for gas on " + where + ".", 0));
        }
        return Optional.ofNullable(suspension)
                .map(cause -> new UnfilledReason(
                        "owner-away", "Its owner sits out for a minute, since a swap stopped: " + cause + ".", 0));
    }

    private static boolean isAllOn(List<ChainId> chains, List<OfferLine> side) {
        return side.stream()
                .allMatch(line -> line.asset() instanceof ChainAsset asset && chains.contains(asset.chain()));
    }

    private void rereadGas() {
        Instant now = wall.instant();
        List<Address> due = watched.entrySet().stream()
                .filter(each -> each.getValue().time().plus(REREAD_AFTER).isBefore(now))
                .sorted(Comparator.comparing(each -> each.getValue().time()))
                .limit(MOST_OWNERS_READ)
                .map(Map.Entry::getKey)
                .toList();
        if (due.isEmpty()) {
            return;
        }
        Map<Address, List<ChainId>> shortOn = new HashMap<>();
        for (Chain chain : chains.all()) {
            ownersShortOn(chain, due)
                    .forEach(owner -> shortOn.computeIfAbsent(owner, none -> new ArrayList<>())
                            .add(chain.config().id()));
        }
        due.forEach(owner -> watched.put(owner, new GasReading(shortOn.getOrDefault(owner, List.of()), now)));
    }

    /** It asks for the gas of the cheapest single leg, so it leaves out no offer that its agent would settle. */
    private static List<Address> ownersShortOn(Chain chain, List<Address> owners) {
        try {
            BigInteger least = chain.gasToSettle(1, 0).min(chain.gasToSettle(0, 1));
            ChainAsset coin = ChainAsset.nativeOf(chain.config().id());
            return owners.stream()
                    .filter(owner -> chain.balance(owner, coin).compareTo(least) < 0)
                    .toList();
        } catch (ChainException silent) {
            return List.of();
        }
    }
}
