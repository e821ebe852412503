package dev.kula.agent.rescue;

import dev.kula.agent.rescue.Finding.Act;
import dev.kula.agent.rescue.Finding.Status;
import dev.kula.chain.Chain;
import dev.kula.chain.ChainException;
import dev.kula.chain.Chains;
import dev.kula.chain.Publisher;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.Terms;
import dev.kula.protocol.network.Network;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Claims, refunds and withdraws for some addresses, a round at a time. Call it from one thread. */
public final class Rescuer {
    private static final Duration RENEW_EVERY = Duration.ofDays(1);

    private final Errand errand;
    private final InstantSource clock;
    private final Allowance allowance;
    private final Map<ChainId, Post> posts = new LinkedHashMap<>();
    private final Map<ChainId, Silence> silences = new LinkedHashMap<>();
    private final Map<Bytes32, List<Secret>> secrets = new HashMap<>();
    private Instant renewedAt;

    private record Post(ChainId chain, Lookout lookout, Optional<Dispatcher> dispatcher) {}

    private record Silence(String cause, Instant askAgainAt) {}

    /** On a chain with no publisher it only looks. */
    public Rescuer(
            Network network, Chains chains, Map<ChainId, Publisher> publishers, Errand errand, InstantSource clock) {
        this.errand = errand;
        this.clock = clock;
        this.allowance = new Allowance(network, errand.owners(), errand.named());
        this.renewedAt = clock.instant();
        for (Chain chain : chains.all()) {
            ChainId id = chain.config().id();
            Optional<Dispatcher> dispatcher = Optional.ofNullable(publishers.get(id))
                    .map(publisher -> new Dispatcher(chain, publisher, errand.payer(), errand.withdrawTo()));
            posts.put(id, new Post(id, new Lookout(chain, errand.owners(), allowance::note), dispatcher));
        }
    }

    /** Reads every chain before it acts on any, since one chain's claim opens another's lock. */
    public Round round() {
        renewDaily();
        Map<Post, List<Lookout.Sighting>> seen = new LinkedHashMap<>();
        for (Post post : posts.values()) {
            unlessSilent(post, () -> {
                post.dispatcher().ifPresent(Dispatcher::tend);
                seen.put(post, post.lookout().look());
                silences.remove(post.chain());
            });
        }
        learnSecrets(seen.values().stream().flatMap(List::stream).toList());
        List<Finding> findings = new ArrayList<>();
        seen.forEach((post, sightings) -> act(post, sightings, findings));

        Map<ChainId, String> silent = new LinkedHashMap<>();
        silences.forEach((chain, silence) -> silent.put(chain, silence.cause()));
        boolean isIdle = seen.keySet().stream()
                .flatMap(post -> post.dispatcher().stream())
                .allMatch(Dispatcher::isIdle);
        return new Round(List.copyOf(findings), silent, isIdle);
    }

    private void learnSecrets(List<Lookout.Sighting> sightings) {
        Set<Bytes32> wanted = sightings.stream()
                .filter(this::isOpenToAnOwner)
                .map(seen -> seen.terms().hashlock())
                .collect(Collectors.toSet());
        if (silences.isEmpty()) {
            secrets.keySet().retainAll(wanted);
        }
        for (Post post : posts.values()) {
            unlessSilent(
                    post,
                    () -> wanted.stream()
                            .filter(hashlock -> !secrets.containsKey(hashlock))
                            .forEach(hashlock ->
                                    post.lookout().secrets(hashlock).ifPresent(all -> secrets.put(hashlock, all))));
        }
    }

    private void act(Post post, List<Lookout.Sighting> sightings, List<Finding> findings) {
        List<Finding> due = new ArrayList<>();
        Comparator<Lookout.Sighting> bySize =
                Comparator.comparing(seen -> seen.terms().amount().units());
        for (Lookout.Sighting seen :
                sightings.stream().sorted(bySize.reversed()).toList()) {
            post.dispatcher().ifPresent(dispatcher -> findings.addAll(dispatcher.done(seen)));
            need(seen).ifPresent(need -> (need.status() == Status.DUE ? due : findings).add(need));
        }
        post.dispatcher()
                .ifPresentOrElse(
                        dispatcher -> unlessSilent(post, () -> findings.addAll(dispatcher.send(due, secrets))),
                        () -> findings.addAll(due));
    }

    private Optional<Finding> need(Lookout.Sighting seen) {
        Terms lock = seen.terms();
        LockState state = seen.reading().latest();
        if (seen.isOwed()) {
            boolean isPayers = errand.payer().equals(state == LockState.CLAIMED ? lock.recipient() : lock.sender());
            return Optional.of(new Finding(lock, Act.WITHDRAW, isPayers ? ifAdmitted(lock) : Status.NEEDS_OWNER));
        }
        if (state != LockState.LOCKED) {
            return Optional.empty();
        }
        if (isOpenToAnOwner(seen) && secrets.containsKey(lock.hashlock())) {
            return Optional.of(new Finding(lock, Act.CLAIM, ifAdmitted(lock)));
        }
        boolean isExpired = seen.reading().isExpired(lock.deadline());
        return Optional.of(
                errand.owners().contains(lock.sender())
                        ? new Finding(lock, Act.REFUND, isExpired ? ifAdmitted(lock) : Status.WAITING)
                        : new Finding(lock, Act.CLAIM, isExpired ? Status.MISSED : Status.WAITING));
    }

    private boolean isOpenToAnOwner(Lookout.Sighting seen) {
        return errand.owners().contains(seen.terms().recipient())
                && seen.reading().isClaimable(seen.terms().deadline());
    }

    private Status ifAdmitted(Terms lock) {
        return allowance.admits(lock) ? Status.DUE : Status.SKIPPED;
    }

    /** A chain that fails is left alone for twice the time that it wasted, which the others then have to themselves. */
    private void unlessSilent(Post post, Runnable work) {
        Instant began = clock.instant();
        Silence silence = silences.get(post.chain());
        if (silence != null && began.isBefore(silence.askAgainAt())) {
            return;
        }
        try {
            work.run();
        } catch (ChainException e) {
            Duration wasted = Duration.between(began, clock.instant());
            silences.put(post.chain(), new Silence(String.valueOf(e.getMessage()), began.plus(wasted.multipliedBy(3))));
        }
    }

    private void renewDaily() {
        if (clock.instant().isAfter(renewedAt.plus(RENEW_EVERY))) {
            renewedAt = clock.instant();
            allowance.renew();
            posts.values().forEach(post -> post.dispatcher().ifPresent(Dispatcher::renew));
        }
    }
}
