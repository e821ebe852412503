package dev.kula.coordinator;

import dev.kula.chain.Publisher;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.lock.Terms;
import dev.kula.protocol.lock.Waiver;
import dev.kula.protocol.message.ToAgent;
import dev.kula.protocol.message.ToCoordinator;
import dev.kula.protocol.swap.Acceptance;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** An owner with one seat, that does each step only when the test says so. */
final class Party {
    final Signer signer;
    private final Map<ChainId, Publisher> publishers = new HashMap<>();
    Socket socket;
    Secret secret;
    Proposal proposal;
    Plan plan;
    int seat;

    Party(Signer signer) {
        this.signer = signer;
    }

    Party hello(Coordinator coordinator) {
        return hello(coordinator.address());
    }

    private Party hello(URI coordinator) {
        socket = new Socket(coordinator);
        say(new ToCoordinator.Hello());
        return this;
    }

    Party connect(Coordinator coordinator) {
        return connect(coordinator.address());
    }

    Party connect(URI coordinator) {
        hello(coordinator).socket.next(ToAgent.Welcome.class);
        return this;
    }

    void say(ToCoordinator message) {
        socket.say(message, signer);
    }

    void hearProposal() {
        proposal = socket.next(ToAgent.Propose.class).proposal();
        seat = proposal.seatsOf(signer.address()).getFirst();
        secret = Secret.random(OnDevnet.RANDOM);
    }

    void accept() {
        hearProposal();
        say(new ToCoordinator.Accept(Acceptance.of(proposal.id(), seat, secret.hash(), signer)));
    }

    void hearPlan() {
        plan = socket.next(ToAgent.Planned.class).plan();
    }

    void lock() {
        plan.outgoing(seat).forEach(lock -> publisher(lock).lock(lock, plan.id()));
    }

    void release() {
        say(new ToCoordinator.Release(plan.id(), seat, secret));
    }

    void claim(List<Secret> secrets) {
        plan.incoming(seat)
                .forEach(lock -> publisher(lock)
                        .claim(List.of(lock), plan.arrange(secrets).orElseThrow()));
    }

    void giveUp() {
        List<Waiver> waivers = plan.incoming(seat).stream()
                .map(lock -> Waiver.of(lock, OnDevnet.network.htlc(lock.chain()), signer))
                .toList();
        say(new ToCoordinator.GiveUp(plan.id(), seat, waivers));
    }

    boolean leads() {
        return seat == proposal.leader();
    }

    private Publisher publisher(Terms lock) {
        return publishers.computeIfAbsent(
                lock.chain(), chain -> OnDevnet.node(chain).publisher(signer, TransactionStore.NOWHERE));
    }
}
