package dev.kula.agent.rescue;

import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.Terms;
import dev.kula.protocol.network.Catalog;
import dev.kula.protocol.network.Listing;
import dev.kula.protocol.swap.Proposal;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Bounds how many locks of unknown worth a rescuer spends gas on in a day. Each asset in each of the owners' swaps has an
 * allowance of its own, and so has each listed asset outside them.
 */
final class Allowance {
    private static final int OUTSIDE_SWAPS = 8;
    private static final int UNLISTED_IN_A_SWAP = 256;

    private final Catalog catalog;
    private final OwnLocks ownLocks;
    private final RescueRules rules;
    private final Map<Share, Map<Bytes32, BigInteger>> admitted = new HashMap<>();
    private final Map<Optional<Bytes32>, Set<Bytes32>> unlisted = new HashMap<>();

    private record Share(Optional<Bytes32> ownHashlock, String asset) {}

    Allowance(Catalog catalog, OwnLocks ownLocks, RescueRules rules) {
        this.catalog = catalog;
        this.ownLocks = ownLocks;
        this.rules = rules;
    }

    /** Ask for the largest amounts first. A lock that is admitted stays so. */
    boolean admits(Terms lock) {
        ChainAsset asset = lock.amount().asset();
        Optional<Bytes32> swap = ownLocks.isInOwnSwap(lock) ? Optional.of(lock.hashlock()) : Optional.empty();
        Optional<Listing> listing = catalog.listingOf(asset);
        var share = new Share(swap, listing.map(Listing::asset).orElse(asset.type()));
        Map<Bytes32, BigInteger> taken = admitted.getOrDefault(share, Map.of());
        if (taken.containsKey(lock.id())) {
            return true;
        }
        if (rules.isCrowdedOut(
                lock.amount().units(), taken.values(), swap.isPresent() ? Proposal.MOST_SEATS : OUTSIDE_SWAPS)) {
            return false;
        }
        if (listing.isEmpty()) {
            // Anyone can make new assets in any amount, so the unlisted ones are counted together too.
            Set<Bytes32> others = unlisted.computeIfAbsent(swap, fresh -> new HashSet<>());
            if (others.size() >= (swap.isPresent() ? UNLISTED_IN_A_SWAP : OUTSIDE_SWAPS)) {
                return false;
            }
            others.add(lock.id());
        }
        admitted.computeIfAbsent(share, fresh -> new HashMap<>())
                .put(lock.id(), lock.amount().units());
        return true;
    }

    void renew() {
        admitted.clear();
        unlisted.clear();
    }
}
