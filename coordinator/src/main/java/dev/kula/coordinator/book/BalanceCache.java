package dev.kula.coordinator.book;

import dev.kula.chain.ChainException;
import dev.kula.chain.Chains;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Caches owners' balances. Each balance costs one call to a node, so callers choose when to refresh. */
public final class BalanceCache {
    private static final Logger LOG = LoggerFactory.getLogger(BalanceCache.class);
    private static final Reading UNREAD = new Reading(BigInteger.ZERO, Instant.MIN);

    /**
     * A balance above zero is cached this long at intake, which only rejects unfunded offers. A round rereads what it
     * is about to spend.
     */
    private static final Duration FUNDED_CACHED_FOR = Duration.ofMinutes(5);

    private final Chains chains;
    private final InstantSource wall;
    private final Map<OwnerAssetKey, Reading> known = new ConcurrentHashMap<>();

    private record Reading(BigInteger units, Instant time) {}

    public BalanceCache(Chains chains, InstantSource wall) {
        this.chains = chains;
        this.wall = wall;
    }

    /**
     * Whether the owner holds any of the asset. Only a balance above zero is cached, so refused offers use no memory.
     */
    boolean holdsAny(OwnerAssetKey holding) {
        if (isRecentlyFunded(last(holding))) {
            return true;
        }
        Reading reading = read(holding);
        if (reading.units().signum() > 0) {
            known.put(holding, reading);
        }
        return reading.units().signum() > 0;
    }

    private boolean isRecentlyFunded(Reading reading) {
        return reading.units().signum() > 0
                && reading.time().isAfter(wall.instant().minus(FUNDED_CACHED_FOR));
    }

    /** The last balance read, less what an owner must keep for gas. It may be negative. */
    public BigInteger spendable(OwnerAssetKey holding) {
        ChainAsset asset = holding.asset();
        BigInteger units = last(holding).units();
        return asset.kind() == AssetKind.NATIVE
                ? units.subtract(chains.get(asset.chain()).config().gasReserve())
                : units;
    }

    /**
     * Rereads up to {@code most} of the balances that were last read before a time, oldest first. A balance on a chain
     * that does not answer counts as zero.
     *
     * @return whether any has changed
     */
    public boolean refresh(Collection<OwnerAssetKey> holdings, Instant readBefore, int most) {
        List<OwnerAssetKey> stale = holdings.stream()
                .map(holding -> Map.entry(holding, last(holding).time()))
                .filter(entry -> entry.getValue().isBefore(readBefore))
                .sorted(Map.Entry.comparingByValue())
                .limit(most)
                .map(Map.Entry::getKey)
                .toList();
        Set<ChainId> silent = new HashSet<>();
        boolean changed = false;
        for (OwnerAssetKey holding : stale) {
            Reading reading = readUnlessSilent(holding, silent);
            changed |= !reading.units().equals(last(holding).units());
            known.put(holding, reading);
        }
        return changed;
    }

    /** Reads any of these balances that are not cached, and evicts the others unless intake still needs them. */
    public void keepOnly(Set<OwnerAssetKey> holdings) {
        known.entrySet().removeIf(each -> !holdings.contains(each.getKey()) && !isRecentlyFunded(each.getValue()));
        refresh(holdings, Instant.EPOCH, holdings.size());
    }

    /** When the balance was last read, or {@link Instant#MIN} if it is not cached. */
    public Instant readAt(OwnerAssetKey holding) {
        return last(holding).time();
    }

    public void forgetReadBefore(Instant time) {
        known.values().removeIf(reading -> reading.time().isBefore(time));
    }

    /** Another cache of the same chains, which knows nothing yet. */
    public BalanceCache emptyCopy() {
        return new BalanceCache(chains, wall);
    }

    private Reading readUnlessSilent(OwnerAssetKey holding, Set<ChainId> silent) {
        ChainId chain = holding.asset().chain();
        try {
            if (!silent.contains(chain)) {
                return read(holding);
            }
        } catch (ChainException e) {
            silent.add(chain);
            LOG.debug("cannot read holdings: {}", e.getMessage());
        }
        return new Reading(BigInteger.ZERO, wall.instant());
    }

    private Reading read(OwnerAssetKey holding) {
        Instant asked = wall.instant();
        return new Reading(chains.get(holding.asset().chain()).balance(holding.owner(), holding.asset()), asked);
    }

    private Reading last(OwnerAssetKey holding) {
        return known.getOrDefault(holding, UNREAD);
    }
}
