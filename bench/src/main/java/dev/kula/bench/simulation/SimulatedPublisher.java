package dev.kula.bench.simulation;

import dev.kula.chain.Heads;
import dev.kula.chain.Publisher;
import dev.kula.chain.queue.Account;
import dev.kula.chain.queue.Call;
import dev.kula.chain.queue.Fees;
import dev.kula.chain.queue.QueuedTransaction;
import dev.kula.chain.queue.TransactionQueue;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.matching.Progress;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.Refund;
import dev.kula.protocol.lock.Terms;
import java.math.BigInteger;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;

/** Acts on a simulated chain through the real transaction queue. */
final class SimulatedPublisher implements Publisher, Account {
    private static final Instant NO_HURRY = Instant.ofEpochSecond(1L << 39);

    private final Address owner;
    private final SimulatedNode node;
    private final Runnable mayCrash;
    private final TransactionQueue queue;

    SimulatedPublisher(
            Address owner, SimulatedNode node, TransactionStore store, InstantSource clock, Runnable mayCrash) {
        this.owner = owner;
        this.node = node;
        this.mayCrash = mayCrash;
        this.queue = new TransactionQueue(this, store, node.config(), Scenario.REACTION_TIME, clock);
    }

    @Override
    public void lock(Terms terms, Bytes32 swap) {
        submit("lock", terms, new Action.Lock(terms), terms.deadline());
    }

    @Override
    public void claim(List<Terms> locks, List<Secret> secrets) {
        locks.forEach(terms -> submit("claim", terms, new Action.Claim(List.of(terms), secrets), terms.deadline()));
    }

    @Override
    public void refund(List<Refund> refunds) {
        refunds.forEach(refund -> submit("refund", refund.terms(), new Action.TakeBack(List.of(refund)), NO_HURRY));
    }

    @Override
    public void withdraw(Terms terms, Address to) {
        throw new UnsupportedOperationException("a simulated payout never fails");
    }

    private void submit(String verb, Terms terms, Action action, Instant deadline) {
        String purpose = verb + " " + terms.id();
        if (queue.wants(purpose)) {
            queue.submit(List.of(new Call(
                    List.of(purpose),
                    node.config().htlc(),
                    BigInteger.ZERO,
                    node.reach().encode(action),
                    1,
                    deadline)));
        }
    }

    @Override
    public void tend() {
        queue.tend();
    }

    @Override
    public boolean isIdle() {
        return queue.isIdle();
    }

    @Override
    public Address address() {
        return owner;
    }

    @Override
    public Progress progress() {
        Heads heads = node.heads();
        return new Progress(
                nonceAt(heads.latest()),
                nonceAt(heads.finalized()),
                heads.latest().time());
    }

    private long nonceAt(Heads.Block block) {
        return node.reach().block(block.number()).nonces().getOrDefault(owner, 0L);
    }

    @Override
    public BigInteger balance() {
        return HtlcModel.ENDOWMENT;
    }

    @Override
    public Fees marketFees() {
        return Fees.quote(SimulatedChain.BASE_FEE, SimulatedChain.USUAL_TIP);
    }

    @Override
    public String sign(long nonce, Call call, Fees fees) {
        return "signed";
    }

    @Override
    public Delivery send(QueuedTransaction queued) {
        mayCrash.run();
        SimulatedChain chain = node.reach();
        Action action = queued.call().to().equals(owner)
                ? new Action.Nothing()
                : chain.decode(queued.call().data());
        return chain.send(new SimulatedChain.Transaction(owner, queued.nonce(), queued.fees(), action));
    }
}
