package dev.kula.bench.simulation;

import dev.kula.chain.Heads;
import dev.kula.chain.Publisher;
import dev.kula.chain.queue.Account;
import dev.kula.chain.queue.Call;
import dev.kula.chain.queue.CallEncoder;
import dev.kula.chain.queue.DataCharge;
import dev.kula.chain.queue.Fees;
import dev.kula.chain.queue.QueuedPublisher;
import dev.kula.chain.queue.QueuedTransaction;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.Refund;
import dev.kula.protocol.lock.Terms;
import java.math.BigInteger;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** One key's account on a simulated chain, under the real publisher and its queue. */
record SimulatedAccount(Address address, SimulatedNode node, Variant variant, Runnable mayCrash)
        implements Account, CallEncoder {

    Publisher publisher(TransactionStore store, InstantSource clock) {
        var real = new QueuedPublisher(this, this, store, node.config(), Scenario.REACTION_TIME, clock);
        return variant.has(Variant.Safeguard.SHRINKING_BATCHES) ? real : new WholeBatchPublisher(real, this);
    }

    @Override
    public Progress progress() {
        Heads.Block latest = node.latest();
        return new Progress(fundsAt(latest).mined(), latest.time());
    }

    @Override
    public long finalCount() {
        return finalFunds().mined();
    }

    @Override
    public Funds funds() {
        return fundsAt(node.latest());
    }

    @Override
    public Funds finalFunds() {
        return fundsAt(node.heads().finalized());
    }

    private Funds fundsAt(Heads.Block at) {
        SimulatedChain.Block block = node.stateAt(at);
        return new Funds(
                block.nonces().getOrDefault(address, 0L),
                block.storage()
                        .balance(address, ChainAsset.nativeOf(node.config().id())));
    }

    @Override
    public Fees marketFees() {
        return node.marketFees();
    }

    @Override
    public long blockGasLimit() {
        return SimulatedChain.BLOCK_GAS_LIMIT;
    }

    @Override
    public DataCharge dataCharge() {
        return DataCharge.NONE;
    }

    @Override
    public OptionalLong estimate(Call call) {
        return OptionalLong.of(node.reach().decode(call.data()).gasUsed());
    }

    @Override
    public String sign(long nonce, Call call, Fees fees) {
        return "signed";
    }

    @Override
    public Delivery send(QueuedTransaction queued) {
        mayCrash.run();
        SimulatedChain chain = node.reach();
        Call call = queued.call();
        return chain.send(new SimulatedChain.Transaction(
                address, queued.nonce(), queued.fees(), call.gas(), call.value(), chain.decode(call.data())));
    }

    /** The model does not say why an action had no effect. */
    @Override
    public Optional<String> revertCause(QueuedTransaction transaction) {
        return Optional.empty();
    }

    @Override
    public BigInteger allowance(Terms terms) {
        return BigInteger.ZERO;
    }

    @Override
    public Encoded approve(Terms terms, BigInteger units) {
        return encode(new Action.Approve());
    }

    @Override
    public Encoded lock(Terms terms, Bytes32 swap) {
        return encode(new Action.Lock(terms, swap));
    }

    @Override
    public Encoded claim(List<Terms> locks, List<Secret> secrets) {
        return encode(new Action.Claim(List.copyOf(locks), secrets));
    }

    @Override
    public Encoded refund(List<Refund> refunds) {
        return encode(new Action.TakeBack(List.copyOf(refunds)));
    }

    @Override
    public Encoded withdraw(Terms terms, Address to) {
        throw new UnsupportedOperationException("a simulated payout never fails");
    }

    private Encoded encode(Action action) {
        return new Encoded(node.config().htlc(), node.reach().encode(action));
    }
}
