package dev.kula.agent.settle;

import dev.kula.agent.seat.SeatEffect;
import dev.kula.agent.seat.SeatId;
import dev.kula.chain.ChainException;
import dev.kula.chain.Publisher;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.lock.Refund;
import dev.kula.protocol.lock.Terms;
import dev.kula.protocol.lock.Waiver;
import dev.kula.protocol.message.ToCoordinator;
import dev.kula.protocol.network.Network;
import dev.kula.protocol.swap.Acceptance;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries out effects with the wallet's key, on its chains and its link to the coordinator. */
public final class WalletEffects implements Effects {
    private static final Logger LOG = LoggerFactory.getLogger(WalletEffects.class);

    private final Signer signer;
    private final Network network;
    private final Function<ChainId, Publisher> publishers;
    private final Consumer<ToCoordinator> coordinator;

    public WalletEffects(
            Signer signer,
            Network network,
            Function<ChainId, Publisher> publishers,
            Consumer<ToCoordinator> coordinator) {
        this.signer = signer;
        this.network = network;
        this.publishers = publishers;
        this.coordinator = coordinator;
    }

    @Override
    public void run(SeatId seat, SeatEffect effect) {
        Bytes32 swap = seat.swap();
        int number = seat.number();
        switch (effect) {
            case SeatEffect.SendAcceptance(Bytes32 hash) ->
                coordinator.accept(new ToCoordinator.Accept(Acceptance.of(swap, number, hash, signer)));
            case SeatEffect.SendDecline(String reason) ->
                coordinator.accept(new ToCoordinator.Decline(swap, number, reason));
            case SeatEffect.SendSecret(Secret secret) ->
                coordinator.accept(new ToCoordinator.Release(swap, number, secret));
            case SeatEffect.SendWaivers(List<Terms> locks) ->
                coordinator.accept(new ToCoordinator.GiveUp(
                        swap,
                        number,
                        locks.stream()
                                .map(lock -> Waiver.of(lock, network.htlc(lock.chain()), signer))
                                .toList()));
            case SeatEffect.Lock(Terms terms) ->
                onEachChain(seat, List.of(terms), Terms::chain, (publisher, one) -> publisher.lock(terms, swap));
            case SeatEffect.Claim(List<Terms> locks, List<Secret> secrets) ->
                onEachChain(seat, locks, Terms::chain, (publisher, some) -> publisher.claim(some, secrets));
            case SeatEffect.Withdraw(Terms terms) ->
                onEachChain(
                        seat,
                        List.of(terms),
                        Terms::chain,
                        (publisher, one) -> publisher.withdraw(terms, signer.address()));
            case SeatEffect.TakeBack(List<Refund> refunds) ->
                onEachChain(seat, refunds, refund -> refund.terms().chain(), Publisher::refund);
        }
    }

    /** A chain that fails must not hold up another's claim. The seat asks again at its next reading. */
    private <T> void onEachChain(
            SeatId seat, List<T> items, Function<T, ChainId> chainOf, BiConsumer<Publisher, List<T>> act) {
        items.stream()
                .collect(Collectors.groupingBy(chainOf, LinkedHashMap::new, Collectors.toList()))
                .forEach((chain, some) -> {
                    try {
                        act.accept(publishers.apply(chain), some);
                    } catch (ChainException e) {
                        LOG.warn("{}: {}", seat, e.getMessage());
                    }
                });
    }
}
