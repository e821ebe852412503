package dev.kula.agent.settle;

import dev.kula.agent.seat.SeatEffect;
import dev.kula.agent.seat.SeatId;
import dev.kula.chain.ChainException;
import dev.kula.chain.TransactionPublisher;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockSignature;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.lock.RefundWaiver;
import dev.kula.protocol.lock.SignedJointLock;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.swap.ProposalAcceptance;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries out effects with the wallet's key, by sending transactions to its chains and messages to the coordinator. */
public final class WalletEffectRunner implements SeatEffectRunner {
    private static final Logger LOG = LoggerFactory.getLogger(WalletEffectRunner.class);

    private final Signer signer;
    private final NetworkConfig network;
    private final Function<ChainId, TransactionPublisher> publishers;
    private final Consumer<MessageToCoordinator> coordinator;

    public WalletEffectRunner(
            Signer signer,
            NetworkConfig network,
            Function<ChainId, TransactionPublisher> publishers,
            Consumer<MessageToCoordinator> coordinator) {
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
                coordinator.accept(new MessageToCoordinator.Accept(ProposalAcceptance.of(swap, number, hash, signer)));
            case SeatEffect.SendDecline(String reason) ->
                coordinator.accept(new MessageToCoordinator.Decline(swap, number, reason));
            case SeatEffect.SendSecret(Secret secret) ->
                coordinator.accept(new MessageToCoordinator.Release(swap, number, secret));
            case SeatEffect.SendWaivers(List<LockTerms> locks) ->
                coordinator.accept(new MessageToCoordinator.GiveUp(
                        swap,
                        number,
                        locks.stream()
                                .map(lock -> RefundWaiver.of(lock, network.htlc(lock.chain()), signer))
                                .distinct()
                                .toList()));
            case SeatEffect.Lock(LockTerms terms) ->
                onEachChain(seat, List.of(terms), LockTerms::chain, (publisher, one) -> publisher.lock(terms, swap));
            case SeatEffect.ApproveJointLock(LockTerms leg, BigInteger total) ->
                onEachChain(
                        seat,
                        List.of(leg),
                        LockTerms::chain,
                        (publisher, one) -> publisher.approveJointLock(leg, total));
            case SeatEffect.SendSignature(LockSignature signature) ->
                coordinator.accept(new MessageToCoordinator.Sign(swap, number, signature));
            case SeatEffect.SendJointLock(SignedJointLock signed, long gas) ->
                onEachChain(
                        seat,
                        List.of(signed.lock()),
                        JointLock::chain,
                        (publisher, one) -> publisher.lock(signed, gas));
            case SeatEffect.Claim(List<LockTerms> locks, List<Secret> secrets) ->
                onEachChain(seat, locks, LockTerms::chain, (publisher, some) -> publisher.claim(some, secrets));
            case SeatEffect.Withdraw(LockTerms terms) ->
                onEachChain(
                        seat,
                        List.of(terms),
                        LockTerms::chain,
                        (publisher, one) -> publisher.withdraw(terms, signer.address()));
            case SeatEffect.RefundLocks(List<RefundRequest> refunds) ->
                onEachChain(seat, refunds, refund -> refund.terms().chain(), TransactionPublisher::refund);
        }
    }

    /** A failure on one chain must not delay a claim on another. The seat repeats the request at its next reading. */
    private <T> void onEachChain(
            SeatId seat, List<T> items, Function<T, ChainId> chainOf, BiConsumer<TransactionPublisher, List<T>> act) {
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
