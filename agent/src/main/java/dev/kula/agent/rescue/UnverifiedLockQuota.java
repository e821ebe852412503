package dev.kula.agent.rescue;

import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.network.AssetListing;
import dev.kula.protocol.swap.Proposal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Limits how many locks of unknown value a rescuer spends gas on in a day. Each asset in each of the owners' live swaps
 * has its own quota, and so has each listed asset outside those swaps. Each leg of a joint lock counts, since each payout costs gas.
 */
final class UnverifiedLockQuota {
    private static final int OUTSIDE_SWAPS = 8;
    private static final int UNLISTED_IN_A_SWAP = 256;
    private static final String ANY_UNLISTED = "unlisted";

    private final AssetCatalog catalog;
    private final Map<Share, Set<LockTerms>> admitted = new HashMap<>();

    private record Share(Optional<Bytes32> swap, String asset) {}

    UnverifiedLockQuota(AssetCatalog catalog) {
        this.catalog = catalog;
    }

    /** Whether the lock fits its quota. Call it for the most deserving locks first. An admitted lock stays admitted. */
    boolean admits(LockTerms lock, boolean isInLiveSwap) {
        ChainAsset asset = lock.amount().asset();
        Optional<Bytes32> swap = isInLiveSwap ? Optional.of(lock.hashlock()) : Optional.empty();
        Optional<String> listing = catalog.listingOf(asset).map(AssetListing::asset);
        if (!isInLiveSwap) {
            return takesPlace(lock, new Share(swap, listing.orElse(ANY_UNLISTED)), OUTSIDE_SWAPS);
        }
        // Anyone can make new assets, so the unlisted ones are counted together too.
        return takesPlace(lock, new Share(swap, listing.orElse(asset.type())), Proposal.MOST_SEATS)
                && (listing.isPresent() || takesPlace(lock, new Share(swap, ANY_UNLISTED), UNLISTED_IN_A_SWAP));
    }

    private boolean takesPlace(LockTerms lock, Share share, int places) {
        Set<LockTerms> taken = admitted.computeIfAbsent(share, fresh -> new HashSet<>());
        if (taken.size() < places) {
            taken.add(lock);
        }
        return taken.contains(lock);
    }

    /**
     * Returns the quota of a lock that expired unclaimed in an owner's swap, so that it cannot crowd out a real
     * payment.
     */
    void release(LockTerms missed) {
        ChainAsset asset = missed.amount().asset();
        for (String share :
                List.of(catalog.listingOf(asset).map(AssetListing::asset).orElse(asset.type()), ANY_UNLISTED)) {
            Set<LockTerms> taken = admitted.get(new Share(Optional.of(missed.hashlock()), share));
            if (taken != null) {
                taken.remove(missed);
            }
        }
    }

    void renew() {
        admitted.clear();
    }
}
