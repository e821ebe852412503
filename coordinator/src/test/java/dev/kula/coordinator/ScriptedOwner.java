package dev.kula.coordinator;

import dev.kula.chain.TransactionPublisher;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.lock.LockSignature;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundWaiver;
import dev.kula.protocol.lock.TokenPermit;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import dev.kula.protocol.swap.ProposalAcceptance;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** An owner with one seat, that does each step only when the test says so. */
final class ScriptedOwner {
    final Signer signer;
    private final Map<ChainId, TransactionPublisher> publishers = new HashMap<>();
    private MessageToCoordinator.Hello hello = new MessageToCoordinator.Hello();
    StreamClient socket;
    Secret secret;
    Proposal proposal;
    Plan plan;
    int seat;

    ScriptedOwner(Signer signer) {
        this.signer = signer;
    }

    ScriptedOwner takingJointLocks() {
        hello = MessageToCoordinator.Hello.of(OnDevnet.network);
        return this;
    }

    ScriptedOwner hello(Coordinator coordinator) {
        return hello(coordinator.address());
    }

    private ScriptedOwner hello(URI coordinator) {
        socket = new StreamClient(coordinator);
        say(hello);
        return this;
    }

    ScriptedOwner connect(Coordinator coordinator) {
        return connect(coordinator.address());
    }

    ScriptedOwner connect(URI coordinator) {
        hello(coordinator).socket.next(MessageToAgent.Welcome.class);
        return this;
    }

    void say(MessageToCoordinator message) {
        socket.say(message, signer);
    }

    void hearProposal() {
        proposal = socket.next(MessageToAgent.Propose.class).proposal();
        seat = proposal.seatsOf(signer.address()).getFirst();
        secret = Secret.random(OnDevnet.RANDOM);
    }

    void accept() {
        hearProposal();
        say(new MessageToCoordinator.Accept(ProposalAcceptance.of(proposal.id(), seat, secret.hash(), signer)));
    }

    void hearPlan() {
        plan = socket.next(MessageToAgent.Planned.class).plan();
    }

    void lock() {
        plan.outgoing(seat).forEach(lock -> publisher(lock).lock(lock, plan.id()));
    }

    /** Signs the joint lock of its outgoing leg, with a permit if the token takes one. */
    void sign() {
        LockTerms leg = plan.outgoing(seat).getFirst();
        Optional<TokenPermit> permit = OnDevnet.node(leg.chain()).permit(signer, leg.amount(), leg.lockBy());
        var signature = LockSignature.of(leg.joint().orElseThrow(), signer);
        say(new MessageToCoordinator.Sign(
                plan.id(), seat, signature.with(permit.stream().toList())));
    }

    void release() {
        say(new MessageToCoordinator.Release(plan.id(), seat, secret));
    }

    void claim(List<Secret> secrets) {
        plan.incoming(seat)
                .forEach(lock -> publisher(lock)
                        .claim(List.of(lock), plan.arrange(secrets).orElseThrow()));
    }

    void giveUp() {
        List<RefundWaiver> waivers = plan.incoming(seat).stream()
                .map(lock -> RefundWaiver.of(lock, OnDevnet.network.htlc(lock.chain()), signer))
                .toList();
        say(new MessageToCoordinator.GiveUp(plan.id(), seat, waivers));
    }

    boolean leads() {
        return seat == proposal.leader();
    }

    private TransactionPublisher publisher(LockTerms lock) {
        return publishers.computeIfAbsent(
                lock.chain(), chain -> OnDevnet.node(chain).publisher(signer, TransactionStore.NOWHERE));
    }
}
