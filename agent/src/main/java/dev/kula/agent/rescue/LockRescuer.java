package dev.kula.agent.rescue;

import dev.kula.agent.rescue.RescueAction.Act;
import dev.kula.agent.rescue.RescueAction.Status;
import dev.kula.chain.Chain;
import dev.kula.chain.ChainException;
import dev.kula.chain.ChainLockId;
import dev.kula.chain.Chains;
import dev.kula.chain.TransactionPublisher;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.network.NetworkConfig;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Claims, refunds and withdraws the locks of some addresses, one pass at a time. Call it from one thread. */
public final class LockRescuer {
    private static final Duration RENEW_EVERY = Duration.ofDays(1);

    private static final int SECRETS_A_PASS = 16;

    private final RescueRequest request;
    private final Set<LockTerms> vouched = new HashSet<>();
    private final Set<Bytes32> vouchedHashlocks = new HashSet<>();
    private final InstantSource clock;
    private final OwnLockDetector ownLocks;
    private final UnverifiedLockQuota quota;
    private final LockPriorityRanking ranking;
    private final Map<ChainId, WatchedChain> watchedChains = new LinkedHashMap<>();
    private final Map<ChainId, ChainOutage> outages = new LinkedHashMap<>();
    private final Map<Bytes32, List<Secret>> secrets = new HashMap<>();
    private final Duration noteMoneyEvery;
    private Instant noteMoneyAt = Instant.MIN;
    private Instant renewedAt;
    private Instant lastReadAt = Instant.EPOCH;
    private boolean isClaimFromJournalUntried;

    private record WatchedChain(Chain chain, LockLogScanner scanner, Optional<RescueTransactionSender> sender) {
        ChainId id() {
            return chain.config().id();
        }
    }

    private record ChainOutage(String cause, Instant askAgainAt) {}

    /** On a chain that has no publisher, the rescuer reports what is due but sends nothing. */
    public LockRescuer(
            NetworkConfig network,
            Chains chains,
            Map<ChainId, TransactionPublisher> publishers,
            RescueRequest request,
            InstantSource clock,
            RescueRules rules) {
        AssetCatalog catalog = network.catalog();
        this.request = request;
        this.clock = clock;
        this.ownLocks = new OwnLockDetector(request.owners(), network, rules);
        this.quota = new UnverifiedLockQuota(catalog);
        this.ranking = new LockPriorityRanking(catalog, ownLocks, quota, this::isNamed, rules);
        this.noteMoneyEvery = network.grace();
        this.renewedAt = clock.instant();
        this.isClaimFromJournalUntried = !request.journal().secrets().isEmpty();
        for (Chain chain : chains.all()) {
            ChainId id = chain.config().id();
            var scanner = new LockLogScanner(
                    chains,
                    chain,
                    request.owners(),
                    ownLocks::note,
                    clock,
                    network.grace().dividedBy(4));
            Optional<RescueTransactionSender> sender = Optional.ofNullable(publishers.get(id))
                    .map(publisher -> new RescueTransactionSender(chain, publisher, request, rules));
            watchedChains.put(id, new WatchedChain(chain, scanner, sender));
        }
        vouchFor(request.journal().locks());
    }

    /** Follows the locks that a journal names, and counts them as real in place of those that it named before. */
    void vouchFor(Collection<LockTerms> locks) {
        vouched.clear();
        vouchedHashlocks.clear();
        locks.forEach(this::vouch);
    }

    private void vouch(LockTerms lock) {
        WatchedChain watched = watchedChains.get(lock.chain());
        if (watched != null) {
            watched.scanner().follow(lock);
        }
        vouched.add(lock);
        vouchedHashlocks.add(lock.hashlock());
        ownLocks.vouch(lock);
    }

    /** The user names whole locks. The journal names legs, since only some of a joint lock's may have gas kept for them. */
    private boolean isNamed(LockTerms leg) {
        return request.named().contains(ChainLockId.of(leg)) || vouched.contains(leg);
    }

    /**
     * Makes one pass. It reads every chain before it acts on any, since a claim on one chain reveals the secrets for
     * another.
     */
    public RescueReport runOnce() {
        renewDaily();
        secrets.putAll(request.journal().secrets());
        if (isClaimFromJournalUntried) {
            isClaimFromJournalUntried = false;
            watchedChains
                    .values()
                    .forEach(watched -> unlessFailing(
                            watched, () -> act(watched, watched.scanner().foundLocks())));
        }
        Map<WatchedChain, List<LockLogScanner.FoundLock>> seen = new LinkedHashMap<>();
        for (WatchedChain watched : watchedChains.values()) {
            unlessFailing(watched, () -> {
                watched.sender().ifPresent(RescueTransactionSender::tend);
                scan(watched, seen);
            });
        }
        seen.values().forEach(foundLocks -> foundLocks.forEach(each -> ownLocks.note(each.terms(), each.reading())));
        Set<Bytes32> wanted = seen.values().stream()
                .flatMap(List::stream)
                .filter(this::isOpenToAnOwner)
                .map(each -> each.terms().hashlock())
                .collect(Collectors.toSet());
        lastReadAt = timeOf(seen.values().stream().flatMap(List::stream).toList());
        boolean hasMoreToLearn = learnSecrets(wanted);
        List<RescueAction> actions = new ArrayList<>();
        seen.forEach((watched, foundLocks) -> attempt(watched, () -> actions.addAll(act(watched, foundLocks))));
        // This comes after the claims, since an attacker can create any amount of this work.
        for (WatchedChain watched : watchedChains.values()) {
            hasMoreToLearn |= !outages.containsKey(watched.id())
                    && (ownLocks.prove(watched.chain(), wanted)
                            || watched.scanner().hasPayoutsToCheck());
        }
        noteMoneyNowAndThen();

        Map<ChainId, String> failedChains = new LinkedHashMap<>();
        outages.forEach((chain, outage) -> failedChains.put(chain, outage.cause()));
        Map<ChainId, RescueReport.Unsearched> unsearched = new LinkedHashMap<>();
        seen.keySet().stream()
                .filter(watched -> !failedChains.containsKey(watched.id()))
                .forEach(watched ->
                        watched.scanner().unsearched().ifPresent(blocks -> unsearched.put(watched.id(), blocks)));
        // A claim or refund can be undone until it is final, whoever sent it.
        boolean isIdle = seen.entrySet().stream()
                .allMatch(each -> each.getKey()
                        .sender()
                        .map(sender -> sender.isIdle()
                                && each.getValue().stream()
                                        .noneMatch(lock -> lock.reading()
                                                        .latest()
                                                        .isClosed()
                                                && !lock.reading().finalState().isClosed()))
                        .orElse(true));
        return new RescueReport(List.copyOf(actions), failedChains, unsearched, isIdle && !hasMoreToLearn);
    }

    /** Whether an owner made the lock, or has funds at stake in its swap, as of the last pass. */
    boolean isAtStake(LockTerms lock) {
        return ownLocks.isOwn(lock) || ownLocks.isLiveSwap(lock.hashlock(), lastReadAt);
    }

    /** Scans a chain. If its node will not serve logs, the locks that are already known are still read. */
    private void scan(WatchedChain watched, Map<WatchedChain, List<LockLogScanner.FoundLock>> seen) {
        try {
            seen.put(watched, watched.scanner().scan());
            outages.remove(watched.id());
        } catch (ChainException e) {
            seen.put(watched, watched.scanner().foundLocks());
            throw e;
        }
    }

    /**
     * Fetches the secrets of a few hashlocks, starting with the owners' live swaps. Returns whether any remain to
     * fetch.
     */
    private boolean learnSecrets(Set<Bytes32> wanted) {
        if (outages.isEmpty()) {
            secrets.keySet().retainAll(wanted);
        }
        wanted.stream()
                .filter(hashlock -> !secrets.containsKey(hashlock) && isUrgent(hashlock))
                .flatMap(hashlock -> ownLocks.claimedUnder(hashlock).stream())
                .forEach(this::learnSecretsOfClaim);
        boolean isAnyLeft = false;
        for (WatchedChain watched : watchedChains.values()) {
            List<Bytes32> published = wanted.stream()
                    .filter(hashlock ->
                            !secrets.containsKey(hashlock) && watched.scanner().hasSeenClaim(hashlock))
                    .sorted(Comparator.comparing(hashlock -> !isUrgent(hashlock)))
                    .toList();
            isAnyLeft |= published.size() > SECRETS_A_PASS;
            unlessFailing(
                    watched,
                    () -> published.stream()
                            .limit(SECRETS_A_PASS)
                            .forEach(hashlock ->
                                    watched.scanner().secrets(hashlock).ifPresent(all -> secrets.put(hashlock, all))));
        }
        return isAnyLeft;
    }

    private boolean isUrgent(Bytes32 hashlock) {
        return vouchedHashlocks.contains(hashlock) || ownLocks.isLiveSwap(hashlock, lastReadAt);
    }

    /**
     * An owner's lock was claimed, so this queries that one claim for its secrets. That works even when a full scan of
     * the logs fails.
     */
    private void learnSecretsOfClaim(LockTerms own) {
        WatchedChain watched = Objects.requireNonNull(watchedChains.get(own.chain()));
        attempt(watched, () -> watched.chain().revealed(own).ifPresent(all -> secrets.put(own.hashlock(), all)));
    }

    /** The current time by the chains' clocks, since deadlines are block timestamps. */
    private static Instant timeOf(List<LockLogScanner.FoundLock> foundLocks) {
        return foundLocks.stream()
                .map(seen -> seen.reading().latestTime())
                .max(Comparator.naturalOrder())
                .orElse(Instant.EPOCH);
    }

    private List<RescueAction> act(WatchedChain watched, List<LockLogScanner.FoundLock> foundLocks) {
        List<RescueAction> actions = new ArrayList<>();
        Map<LockTerms, RescueAction> needs = new LinkedHashMap<>();
        for (LockLogScanner.FoundLock seen : foundLocks) {
            watched.sender().ifPresent(sender -> actions.addAll(sender.done(seen)));
            need(seen).ifPresent(need -> needs.put(seen.terms(), need));
            if (seen.reading().latest() == LockState.REFUNDED
                    || seen.reading().isExpired(seen.terms().deadline())) {
                ranking.release(seen.terms());
            }
        }
        // Any queued transaction may still raise its fees, so the money that is kept from it must stay up to date.
        if (needs.values().stream().noneMatch(need -> need.status() == Status.DUE)
                && watched.sender().map(RescueTransactionSender::isIdle).orElse(true)) {
            watched.sender().ifPresent(RescueTransactionSender::keepNothing);
            actions.addAll(needs.values());
            return actions;
        }
        List<RescueTransactionSender.Due> due = new ArrayList<>();
        int vouchedToCome = 0;
        Set<Bytes32> swapsToCome = new HashSet<>();
        for (LockPriorityRanking.Ranked ranked :
                ranking.rank(List.copyOf(needs.values()), watched.chain(), timeOf(foundLocks))) {
            RescueAction need = Objects.requireNonNull(needs.get(ranked.lock()));
            if (need.status() == Status.DUE) {
                ranking.admit(ranked)
                        .ifPresentOrElse(
                                priority ->
                                        due.add(new RescueTransactionSender.Due(need, priority, ranked.isInLiveSwap())),
                                () -> actions.add(need.with(Status.SKIPPED)));
                continue;
            }
            actions.add(need);
            if (need.act() == Act.CLAIM && need.status() == Status.WAITING) {
                if (ranked.priority() == RescuePriority.VOUCHED) {
                    vouchedToCome++;
                }
                if (ranked.isInLiveSwap()) {
                    swapsToCome.add(ranked.lock().hashlock());
                }
            }
        }
        var toCome = new RescueTransactionSender.ClaimsToCome(vouchedToCome, swapsToCome);
        actions.addAll(
                watched.sender().isPresent()
                        ? watched.sender().get().send(due, toCome, secrets)
                        : due.stream().map(RescueTransactionSender.Due::action).toList());
        return actions;
    }

    private Optional<RescueAction> need(LockLogScanner.FoundLock seen) {
        LockTerms lock = seen.terms();
        LockState state = seen.reading().latest();
        if (seen.isOwed()) {
            boolean mayWithdraw = lock.isJoint() || request.payer().equals(seen.payee());
            return Optional.of(
                    RescueAction.of(seen, Act.WITHDRAW, mayWithdraw ? Status.DUE : Status.NEEDS_OWNER, request));
        }
        if (state != LockState.LOCKED) {
            return Optional.empty();
        }
        if (isOpenToAnOwner(seen) && secrets.containsKey(lock.hashlock())) {
            return Optional.of(RescueAction.of(seen, Act.CLAIM, Status.DUE, request));
        }
        if (request.owners().contains(lock.sender())) {
            boolean isDue = RefundRequest.ifDue(
                            lock, seen.reading(), request.journal().waivers())
                    .isPresent();
            return Optional.of(RescueAction.of(seen, Act.REFUND, isDue ? Status.DUE : Status.WAITING, request));
        }
        return Optional.of(RescueAction.of(
                seen, Act.CLAIM, seen.reading().isExpired(lock.deadline()) ? Status.MISSED : Status.WAITING, request));
    }

    private boolean isOpenToAnOwner(LockLogScanner.FoundLock seen) {
        return request.owners().contains(seen.terms().recipient())
                && seen.reading().isClaimable(seen.terms().deadline());
    }

    /**
     * After a chain fails, it is skipped for twice as long as the failure took, so that it cannot starve the other
     * chains.
     */
    private void unlessFailing(WatchedChain watched, Runnable work) {
        ChainOutage outage = outages.get(watched.id());
        if (outage == null || !clock.instant().isBefore(outage.askAgainAt())) {
            attempt(watched, work);
        }
    }

    private void attempt(WatchedChain watched, Runnable work) {
        Instant began = clock.instant();
        try {
            work.run();
        } catch (ChainException e) {
            Duration wasted = Duration.between(began, clock.instant());
            outages.put(
                    watched.id(), new ChainOutage(String.valueOf(e.getMessage()), began.plus(wasted.multipliedBy(3))));
        }
    }

    private void noteMoneyNowAndThen() {
        if (clock.instant().isAfter(noteMoneyAt)) {
            watchedChains
                    .values()
                    .forEach(watched -> unlessFailing(
                            watched, () -> watched.sender().ifPresent(RescueTransactionSender::noteMoney)));
            noteMoneyAt = clock.instant().plus(noteMoneyEvery);
        }
    }

    private void renewDaily() {
        if (clock.instant().isAfter(renewedAt.plus(RENEW_EVERY))) {
            renewedAt = clock.instant();
            quota.renew();
            watchedChains.values().forEach(watched -> watched.sender().ifPresent(RescueTransactionSender::renew));
        }
    }
}
