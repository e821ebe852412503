package dev.kula.agent.rescue;

import dev.kula.chain.Chain;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.network.AssetCatalog;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Puts one chain's locks in the order in which they deserve gas, and says which deserve none. */
final class LockPriorityRanking {
    private static final int UNLISTED_A_SWAP = 8;
    private static final int BLOCKS_TO_GET_MINED = 4;

    /** The gas money reserved for a claim is about this many times what the claim costs at current fees. */
    private static final BigDecimal HELD_OVER_SPENT = BigDecimal.valueOf(16);

    private final AssetCatalog catalog;
    private final OwnLockDetector ownLocks;
    private final UnverifiedLockQuota quota;
    private final Predicate<LockTerms> isNamed;
    private final RescueRules rules;
    private final Map<Bytes32, Set<LockTerms>> unlistedBySwap = new HashMap<>();

    /** {@code turn} counts the locks of the same asset in the same swap that come before this one. */
    record Ranked(
            LockTerms lock,
            RescuePriority priority,
            boolean isInLiveSwap,
            boolean isWorthItsGas,
            int turn,
            BigDecimal worth) {}

    LockPriorityRanking(
            AssetCatalog catalog,
            OwnLockDetector ownLocks,
            UnverifiedLockQuota quota,
            Predicate<LockTerms> isNamed,
            RescueRules rules) {
        this.catalog = catalog;
        this.ownLocks = ownLocks;
        this.quota = quota;
        this.isNamed = isNamed;
        this.rules = rules;
    }

    /**
     * Orders locks by priority. Within a priority, the largest lock of every asset comes before the second largest of
     * any, and likewise for the tokens of a collection. A flood of one token therefore cannot delay another of unknown
     * value.
     */
    List<Ranked> rank(List<RescueAction> needs, Chain chain, Instant now) {
        List<LockTerms> locks = needs.stream().map(RescueAction::terms).toList();
        Set<LockTerms> real =
                needs.stream().filter(this::isVouched).map(RescueAction::terms).collect(Collectors.toSet());
        Set<LockTerms> revocable = needs.stream()
                .filter(LockPriorityRanking::isRevocableClaim)
                .map(RescueAction::terms)
                .collect(Collectors.toSet());
        BigDecimal dust = real.containsAll(locks) ? BigDecimal.ZERO : costOfClaim(chain);
        Map<List<Object>, Integer> turns = new HashMap<>();
        List<Ranked> ranked = new ArrayList<>();
        for (LockTerms lock : largestOfEachTokenFirst(locks)) {
            boolean mayBePayment = !revocable.contains(lock);
            boolean isLive = mayBePayment && ownLocks.isLiveSwap(lock.hashlock(), now);
            Optional<BigDecimal> worth = worth(lock.amount()).filter(priced -> mayBePayment && dust.signum() > 0);
            Optional<Boolean> isWorthItsGas = worth.map(amount -> amount.compareTo(dust) >= 0);
            RescuePriority priority =
                    real.contains(lock) ? RescuePriority.VOUCHED : priority(lock, isLive, isWorthItsGas);
            int turn = nextTurn(
                    turns,
                    List.of(priority, lock.hashlock(), lock.amount().asset().type()));
            ranked.add(new Ranked(lock, priority, isLive, isWorthItsGas.orElse(false), turn, worth.orElse(dust)));
        }
        // A lock that expires before a claim can be mined costs its sender nothing, however large it is.
        Instant minedBy = now.plus(chain.config().blockTime().multipliedBy(BLOCKS_TO_GET_MINED));
        ranked.sort(Comparator.comparing(Ranked::priority)
                .thenComparing(each -> !each.lock().deadline().isAfter(minedBy))
                .thenComparing(each -> !each.isInLiveSwap())
                .thenComparingInt(Ranked::turn)
                .thenComparing(Ranked::worth, Comparator.reverseOrder()));
        return ranked;
    }

    /**
     * The priority at which to act on a lock that is due, or empty to skip it. Call it in ranked order. A listed asset
     * in a live swap may be the real payment, so it is never skipped; at worst it gets only spare gas.
     */
    Optional<RescuePriority> admit(Ranked ranked) {
        LockTerms lock = ranked.lock();
        if (ranked.priority() == RescuePriority.VOUCHED) {
            return Optional.of(RescuePriority.VOUCHED);
        }
        boolean isAdmitted = quota.admits(lock, ranked.isInLiveSwap());
        if (isAdmitted || !rules.needsQuota(ranked.isWorthItsGas())) {
            return Optional.of(
                    ranked.priority() == RescuePriority.UNLISTED && !isAmongFirstUnlisted(lock)
                            ? RescuePriority.JUNK
                            : ranked.priority());
        }
        return ranked.isInLiveSwap() && catalog.listingOf(lock.amount().asset()).isPresent()
                ? Optional.of(RescuePriority.JUNK)
                : Optional.empty();
    }

    /** Returns the quota that a lock used, after it expired unclaimed. */
    void release(LockTerms missed) {
        quota.release(missed);
        unlistedBySwap.getOrDefault(missed.hashlock(), new HashSet<>()).remove(missed);
    }

    private static List<LockTerms> largestOfEachTokenFirst(List<LockTerms> locks) {
        Map<List<Object>, Integer> turns = new HashMap<>();
        Map<LockTerms, Integer> turnOf = new LinkedHashMap<>();
        for (LockTerms lock : locks.stream()
                .sorted(Comparator.comparing((LockTerms each) -> each.amount().units())
                        .reversed())
                .toList()) {
            turnOf.put(
                    lock, nextTurn(turns, List.of(lock.hashlock(), lock.amount().asset())));
        }
        return turnOf.entrySet().stream()
                .sorted(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .toList();
    }

    private static int nextTurn(Map<List<Object>, Integer> turns, List<Object> group) {
        return turns.merge(group, 1, Integer::sum) - 1;
    }

    private RescuePriority priority(LockTerms lock, boolean isInLiveSwap, Optional<Boolean> isWorthItsGas) {
        if (isWorthItsGas.isPresent()) {
            return isWorthItsGas.get() ? RescuePriority.LISTED : RescuePriority.JUNK;
        }
        if (!isInLiveSwap) {
            return RescuePriority.JUNK;
        }
        return catalog.listingOf(lock.amount().asset()).isPresent() ? RescuePriority.LISTED : RescuePriority.UNLISTED;
    }

    private boolean isAmongFirstUnlisted(LockTerms lock) {
        Set<LockTerms> first = unlistedBySwap.computeIfAbsent(lock.hashlock(), swap -> new HashSet<>());
        if (first.size() < UNLISTED_A_SWAP) {
            first.add(lock);
        }
        return first.contains(lock);
    }

    /**
     * Whether the lock is known to be real. That one owner made a lock does not prove it valuable to another owner who
     * would claim it. A recipient that signed a joint lock has agreed to what it is owed there. Its claim is not vouched
     * for, since gas would be held back for it, and an inner seat needs no claim and keeps no gas for one.
     */
    private boolean isVouched(RescueAction need) {
        LockTerms lock = need.terms();
        boolean isSendersOwn =
                need.act() != RescueAction.Act.CLAIM || lock.sender().equals(lock.recipient());
        return isNamed.test(lock)
                || (isSendersOwn && ownLocks.isOwn(lock))
                || (need.act() == RescueAction.Act.WITHDRAW && ownLocks.isSignedByRecipient(lock));
    }

    /**
     * Whether others can refund the lock just before its claim is mined, which costs them nothing however large it is. No
     * payment that needs a claim is like that: a crossing seat insists on its waiver, and an inner seat is safe unclaimed.
     */
    private static boolean isRevocableClaim(RescueAction need) {
        LockTerms lock = need.terms();
        return need.act() == RescueAction.Act.CLAIM && !lock.mustWaive().contains(lock.recipient());
    }

    /** The cost of one claim at reference prices, or 0 if the chain's coin has no price. */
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
