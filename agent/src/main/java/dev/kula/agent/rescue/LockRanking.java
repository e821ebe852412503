package dev.kula.agent.rescue;

import dev.kula.chain.Chain;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.Terms;
import dev.kula.protocol.network.Catalog;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Puts one chain's locks in the order in which they deserve gas. */
final class LockRanking {
    private static final int UNLISTED_A_SWAP = 8;

    /** The gas held for a claim is about this many times what the claim costs at today's fees. */
    private static final BigDecimal HELD_OVER_SPENT = BigDecimal.valueOf(16);

    private final Catalog catalog;
    private final OwnLocks ownLocks;
    private final Set<Bytes32> vouched;
    private final Map<Bytes32, Set<Bytes32>> unlistedBySwap = new HashMap<>();

    record Ranked(Terms lock, Priority priority) {}

    /** {@code turn} counts the larger locks of the same asset in the same swap. */
    private record Place(Ranked ranked, int turn, BigDecimal worth) {}

    LockRanking(Catalog catalog, OwnLocks ownLocks, Set<Bytes32> vouched) {
        this.catalog = catalog;
        this.ownLocks = ownLocks;
        this.vouched = vouched;
    }

    /**
     * Within a priority, the largest lock of every asset comes before the second of any. So a flood of one token cannot
     * push back another whose worth is unknown.
     */
    List<Ranked> rank(List<Terms> locks, Chain chain) {
        BigDecimal dust = locks.stream().allMatch(this::isVouched) ? BigDecimal.ZERO : costOfClaim(chain);
        Map<List<Object>, Integer> turns = new HashMap<>();
        List<Place> places = new ArrayList<>();
        for (Terms lock : locks.stream()
                .sorted(Comparator.comparing((Terms each) -> each.amount().units())
                        .reversed())
                .toList()) {
            Priority priority = priority(lock, dust);
            int turn = turns.merge(
                    List.of(priority, lock.hashlock(), lock.amount().asset().type()), 1, Integer::sum);
            places.add(new Place(
                    new Ranked(lock, priority), turn, worth(lock.amount()).orElse(dust)));
        }
        places.sort(Comparator.comparing((Place place) -> place.ranked().priority())
                .thenComparing(Place::turn)
                .thenComparing(Place::worth, Comparator.reverseOrder()));
        List<Ranked> ranked = new ArrayList<>();
        places.forEach(place -> ranked.add(junkIfTooMany(place.ranked())));
        return ranked;
    }

    private Priority priority(Terms lock, BigDecimal dust) {
        if (isVouched(lock)) {
            return Priority.VOUCHED;
        }
        Optional<BigDecimal> worth = worth(lock.amount());
        if (worth.isPresent() && dust.signum() > 0) {
            return worth.get().compareTo(dust) >= 0 ? Priority.LISTED : Priority.JUNK;
        }
        if (!ownLocks.isInOwnSwap(lock)) {
            return Priority.JUNK;
        }
        return catalog.listingOf(lock.amount().asset()).isPresent() ? Priority.LISTED : Priority.UNLISTED;
    }

    private Ranked junkIfTooMany(Ranked ranked) {
        if (ranked.priority() != Priority.UNLISTED) {
            return ranked;
        }
        Set<Bytes32> first = unlistedBySwap.computeIfAbsent(ranked.lock().hashlock(), swap -> new HashSet<>());
        if (first.size() < UNLISTED_A_SWAP) {
            first.add(ranked.lock().id());
        }
        return first.contains(ranked.lock().id()) ? ranked : new Ranked(ranked.lock(), Priority.JUNK);
    }

    private boolean isVouched(Terms lock) {
        return vouched.contains(lock.id()) || ownLocks.isOwn(lock);
    }

    /** In reference prices, or 0 if the chain's coin has none. */
    private BigDecimal costOfClaim(Chain chain) {
        var held = new Amount(
                ChainAsset.nativeOf(chain.config().id()),
                chain.gasToSettle(0, 1).max(BigInteger.ONE));
        return worth(held).orElse(BigDecimal.ZERO).divide(HELD_OVER_SPENT, MathContext.DECIMAL64);
    }

    private Optional<BigDecimal> worth(Amount amount) {
        return Optional.ofNullable(catalog.describe(amount.asset()).price())
                .map(price -> price.multiply(catalog.wholeTokens(amount)));
    }
}
