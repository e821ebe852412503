package dev.kula.agent.rescue;

import dev.kula.agent.rescue.RescueAction.Act;
import dev.kula.agent.rescue.RescueAction.Status;
import dev.kula.chain.Chain;
import dev.kula.chain.ChainException;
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

/** Claims, refunds and withdraws for some addresses, a round at a time. Call it from one thread. */
public final class LockRescuer {
    private static final Duration RENEW_EVERY = Duration.ofDays(1);

    private static final int SECRETS_A_ROUND = 16;

    private final RescueRequest errand;
    private final Set<Bytes32> vouched = new HashSet<>();
    private final Set<Bytes32> vouchedHashlocks = new HashSet<>();
    private final InstantSource clock;
    private final OwnLockDetector ownLocks;
    private final UnverifiedLockQuota allowance;
    private final LockPriorityRanking ranking;
    private final Map<ChainId, WatchedChain> posts = new LinkedHashMap<>();
    private final Map<ChainId, ChainOutage> silences = new LinkedHashMap<>();
    private final Map<Bytes32, List<Secret>> secrets = new HashMap<>();
    private Instant renewedAt;
    private Instant lastReadAt = Instant.EPOCH;
    private boolean isClaimFromJournalUntried;

    private record WatchedChain(Chain chain, LockLogScanner scanner, Optional<RescueTransactionSender> dispatcher) {
        ChainId id() {
            return chain.config().id();
        }
    }

    private record ChainOutage(String cause, Instant askAgainAt) {}

    /** On a chain with no publisher it only looks. */
    public LockRescuer(
            NetworkConfig network,
            Chains chains,
            Map<ChainId, TransactionPublisher> publishers,
            RescueRequest errand,
            InstantSource clock,
            RescueRules rules) {
        AssetCatalog catalog = network.catalog();
        vouched.addAll(errand.named());
        this.errand = errand;
        this.clock = clock;
        this.ownLocks = new OwnLockDetector(errand.owners(), network, rules);
        this.allowance = new UnverifiedLockQuota(catalog);
        this.ranking = new LockPriorityRanking(catalog, ownLocks, allowance, vouched, rules);
        this.renewedAt = clock.instant();
        this.isClaimFromJournalUntried = !errand.journal().secrets().isEmpty();
        for (Chain chain : chains.all()) {
            ChainId id = chain.config().id();
            var scanner = new LockLogScanner(
                    chains,
                    chain,
                    errand.owners(),
                    ownLocks::note,
                    clock,
                    network.grace().dividedBy(4));
            Optional<RescueTransactionSender> dispatcher = Optional.ofNullable(publishers.get(id))
                    .map(publisher -> new RescueTransactionSender(chain, publisher, errand, rules));
            posts.put(id, new WatchedChain(chain, scanner, dispatcher));
        }
        errand.journal().locks().forEach(this::vouch);
    }

    /** Follows a lock that a journal names, and counts it as real. */
    void vouch(LockTerms lock) {
        WatchedChain post = posts.get(lock.chain());
        if (post != null) {
            post.scanner().follow(lock);
        }
        vouched.add(lock.id());
        vouchedHashlocks.add(lock.hashlock());
        ownLocks.vouch(lock);
    }

    /** Reads every chain before it acts on any, since one chain's claim opens another's lock. */
    public RescueReport round() {
        renewDaily();
        secrets.putAll(errand.journal().secrets());
        if (isClaimFromJournalUntried) {
            isClaimFromJournalUntried = false;
            posts.values()
                    .forEach(post ->
                            unlessSilent(post, () -> act(post, post.scanner().sightings())));
        }
        Map<WatchedChain, List<LockLogScanner.FoundLock>> seen = new LinkedHashMap<>();
        for (WatchedChain post : posts.values()) {
            unlessSilent(post, () -> {
                post.dispatcher().ifPresent(RescueTransactionSender::tend);
                look(post, seen);
            });
        }
        seen.values().forEach(sightings -> sightings.forEach(each -> ownLocks.note(each.terms(), each.reading())));
        Set<Bytes32> wanted = seen.values().stream()
                .flatMap(List::stream)
                .filter(this::isOpenToAnOwner)
                .map(each -> each.terms().hashlock())
                .collect(Collectors.toSet());
        lastReadAt = timeOf(seen.values().stream().flatMap(List::stream).toList());
        boolean hasMoreToLearn = learnSecrets(wanted);
        List<RescueAction> findings = new ArrayList<>();
        seen.forEach((post, sightings) -> attempt(post, () -> findings.addAll(act(post, sightings))));
        // This comes after the claims, since anyone can give it work.
        for (WatchedChain post : posts.values()) {
            hasMoreToLearn |= !silences.containsKey(post.id()) && ownLocks.prove(post.chain(), wanted);
        }

        Map<ChainId, String> silent = new LinkedHashMap<>();
        silences.forEach((chain, silence) -> silent.put(chain, silence.cause()));
        Map<ChainId, RescueReport.Unsearched> unsearched = new LinkedHashMap<>();
        seen.keySet().stream()
                .filter(post -> !silent.containsKey(post.id()))
                .forEach(post -> post.scanner().unsearched().ifPresent(blocks -> unsearched.put(post.id(), blocks)));
        // A claim or refund can be undone until it is final, whoever sent it.
        boolean isIdle = seen.entrySet().stream()
                .allMatch(each -> each.getKey()
                        .dispatcher()
                        .map(dispatcher -> dispatcher.isIdle()
                                && each.getValue().stream()
                                        .noneMatch(lock -> lock.reading()
                                                        .latest()
                                                        .isClosed()
                                                && !lock.reading().finalState().isClosed()))
                        .orElse(true));
        return new RescueReport(List.copyOf(findings), silent, unsearched, isIdle && !hasMoreToLearn);
    }

    /** Whether an owner made the lock, or has something at stake in its swap, as of the last round. */
    boolean isAtStake(LockTerms lock) {
        return ownLocks.isOwn(lock) || ownLocks.isLiveSwap(lock.hashlock(), lastReadAt);
    }

    /** A node that will not give logs must not keep the rescuer from the locks that it already knows. */
    private void look(WatchedChain post, Map<WatchedChain, List<LockLogScanner.FoundLock>> seen) {
        try {
            seen.put(post, post.scanner().look());
            silences.remove(post.id());
        } catch (ChainException e) {
            seen.put(post, post.scanner().sightings());
            throw e;
        }
    }

    /** Reads the secrets of a few hashlocks, those of the owners' live swaps first, and says whether any were left. */
    private boolean learnSecrets(Set<Bytes32> wanted) {
        if (silences.isEmpty()) {
            secrets.keySet().retainAll(wanted);
        }
        wanted.stream()
                .filter(hashlock -> !secrets.containsKey(hashlock) && isUrgent(hashlock))
                .flatMap(hashlock -> ownLocks.claimedUnder(hashlock).stream())
                .forEach(this::learnSecretsOfClaim);
        boolean isAnyLeft = false;
        for (WatchedChain post : posts.values()) {
            List<Bytes32> published = wanted.stream()
                    .filter(hashlock ->
                            !secrets.containsKey(hashlock) && post.scanner().hasSeenClaim(hashlock))
                    .sorted(Comparator.comparing(hashlock -> !isUrgent(hashlock)))
                    .toList();
            isAnyLeft |= published.size() > SECRETS_A_ROUND;
            unlessSilent(
                    post,
                    () -> published.stream()
                            .limit(SECRETS_A_ROUND)
                            .forEach(hashlock ->
                                    post.scanner().secrets(hashlock).ifPresent(all -> secrets.put(hashlock, all))));
        }
        return isAnyLeft;
    }

    private boolean isUrgent(Bytes32 hashlock) {
        return vouchedHashlocks.contains(hashlock) || ownLocks.isLiveSwap(hashlock, lastReadAt);
    }

    /** An owner has paid, so its secrets are asked for by name, whatever else keeps the chain's logs from being read. */
    private void learnSecretsOfClaim(LockTerms own) {
        WatchedChain post = Objects.requireNonNull(posts.get(own.chain()));
        attempt(post, () -> post.chain().revealed(own).ifPresent(all -> secrets.put(own.hashlock(), all)));
    }

    /** By the chains' clocks, which are the ones that deadlines go by. */
    private static Instant timeOf(List<LockLogScanner.FoundLock> sightings) {
        return sightings.stream()
                .map(seen -> seen.reading().latestTime())
                .max(Comparator.naturalOrder())
                .orElse(Instant.EPOCH);
    }

    private List<RescueAction> act(WatchedChain post, List<LockLogScanner.FoundLock> sightings) {
        List<RescueAction> findings = new ArrayList<>();
        Map<LockTerms, RescueAction> needs = new LinkedHashMap<>();
        for (LockLogScanner.FoundLock seen : sightings) {
            post.dispatcher().ifPresent(dispatcher -> findings.addAll(dispatcher.done(seen)));
            need(seen).ifPresent(need -> needs.put(seen.terms(), need));
            if (seen.reading().latest() == LockState.REFUNDED
                    || seen.reading().isExpired(seen.terms().deadline())) {
                ranking.release(seen.terms());
            }
        }
        if (needs.values().stream().noneMatch(need -> need.status() == Status.DUE)) {
            findings.addAll(needs.values());
            return findings;
        }
        List<RescueTransactionSender.Due> due = new ArrayList<>();
        int vouchedToCome = 0;
        Set<Bytes32> swapsToCome = new HashSet<>();
        for (LockPriorityRanking.Ranked ranked :
                ranking.rank(List.copyOf(needs.values()), post.chain(), timeOf(sightings))) {
            RescueAction need = Objects.requireNonNull(needs.get(ranked.lock()));
            if (need.status() == Status.DUE) {
                ranking.admit(ranked)
                        .ifPresentOrElse(
                                priority -> due.add(new RescueTransactionSender.Due(need, priority)),
                                () -> findings.add(need.with(Status.SKIPPED)));
                continue;
            }
            findings.add(need);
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
        findings.addAll(
                post.dispatcher().isPresent()
                        ? post.dispatcher().get().send(due, toCome, secrets)
                        : due.stream().map(RescueTransactionSender.Due::finding).toList());
        return findings;
    }

    private Optional<RescueAction> need(LockLogScanner.FoundLock seen) {
        LockTerms lock = seen.terms();
        LockState state = seen.reading().latest();
        if (seen.isOwed()) {
            boolean isPayers = errand.payer().equals(state == LockState.CLAIMED ? lock.recipient() : lock.sender());
            return Optional.of(new RescueAction(lock, Act.WITHDRAW, isPayers ? Status.DUE : Status.NEEDS_OWNER));
        }
        if (state != LockState.LOCKED) {
            return Optional.empty();
        }
        if (isOpenToAnOwner(seen) && secrets.containsKey(lock.hashlock())) {
            return Optional.of(new RescueAction(lock, Act.CLAIM, Status.DUE));
        }
        if (errand.owners().contains(lock.sender())) {
            boolean isDue = RefundRequest.ifDue(
                            lock, seen.reading(), errand.journal().waivers())
                    .isPresent();
            return Optional.of(new RescueAction(lock, Act.REFUND, isDue ? Status.DUE : Status.WAITING));
        }
        return Optional.of(new RescueAction(
                lock, Act.CLAIM, seen.reading().isExpired(lock.deadline()) ? Status.MISSED : Status.WAITING));
    }

    private boolean isOpenToAnOwner(LockLogScanner.FoundLock seen) {
        return errand.owners().contains(seen.terms().recipient())
                && seen.reading().isClaimable(seen.terms().deadline());
    }

    /** A chain that fails is left alone for twice the time that it wasted, which the others then have to themselves. */
    private void unlessSilent(WatchedChain post, Runnable work) {
        ChainOutage silence = silences.get(post.id());
        if (silence == null || !clock.instant().isBefore(silence.askAgainAt())) {
            attempt(post, work);
        }
    }

    private void attempt(WatchedChain post, Runnable work) {
        Instant began = clock.instant();
        try {
            work.run();
        } catch (ChainException e) {
            Duration wasted = Duration.between(began, clock.instant());
            silences.put(
                    post.id(), new ChainOutage(String.valueOf(e.getMessage()), began.plus(wasted.multipliedBy(3))));
        }
    }

    private void renewDaily() {
        if (clock.instant().isAfter(renewedAt.plus(RENEW_EVERY))) {
            renewedAt = clock.instant();
            allowance.renew();
            posts.values().forEach(post -> post.dispatcher().ifPresent(RescueTransactionSender::renew));
        }
    }
}
