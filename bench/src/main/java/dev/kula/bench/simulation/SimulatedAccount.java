package dev.kula.bench.simulation;

import dev.kula.chain.ChainHeads;
import dev.kula.chain.TransactionPublisher;
import dev.kula.chain.queue.CallEncoder;
import dev.kula.chain.queue.GasFees;
import dev.kula.chain.queue.QueuedPublisher;
import dev.kula.chain.queue.QueuedTransaction;
import dev.kula.chain.queue.RollupDataFee;
import dev.kula.chain.queue.SenderAccount;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.chain.queue.UnsignedCall;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.lock.SignedJointLock;
import java.math.BigInteger;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** One key's account on a simulated chain, under the real publisher and its queue. */
record SimulatedAccount(Address address, SimulatedNode node, BuildVariant variant, Runnable mayCrash)
        implements SenderAccount, CallEncoder {

    TransactionPublisher publisher(TransactionStore store, InstantSource clock) {
        var real = new QueuedPublisher(this, this, store, node.config(), SwapScenario.REACTION_TIME, clock);
        return variant.has(BuildVariant.Safeguard.SHRINKING_BATCHES) ? real : new WholeBatchPublisher(real, this);
    }

    @Override
    public Progress progress() {
        ChainHeads.Block latest = node.latest();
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

    private Funds fundsAt(ChainHeads.Block at) {
        SimulatedChain.Block block = node.stateAt(at);
        return new Funds(
                block.nonces().getOrDefault(address, 0L),
                block.storage()
                        .balance(address, ChainAsset.nativeOf(node.config().id())));
    }

    @Override
    public GasFees marketFees() {
        return node.marketFees();
    }

    @Override
    public long blockGasLimit() {
        return SimulatedChain.BLOCK_GAS_LIMIT;
    }

    @Override
    public RollupDataFee dataCharge() {
        return RollupDataFee.NONE;
    }

    /** The simulated chains are no rollups, so there is nothing to measure. */
    @Override
    public void measureDataCharge() {}

    @Override
    public OptionalLong estimate(UnsignedCall call) {
        return OptionalLong.of(node.reach().decode(call.data()).gasUsed());
    }

    @Override
    public String sign(long nonce, UnsignedCall call, GasFees fees) {
        return "signed";
    }

    @Override
    public Delivery send(QueuedTransaction queued) {
        mayCrash.run();
        SimulatedChain chain = node.reach();
        UnsignedCall call = queued.call();
        return chain.send(new SimulatedChain.Transaction(
                address, queued.nonce(), queued.fees(), call.gas(), call.value(), chain.decode(call.data())));
    }

    /** The model does not say why an action had no effect. */
    @Override
    public Optional<String> revertCause(QueuedTransaction transaction) {
        return Optional.empty();
    }

    @Override
    public BigInteger allowance(LockTerms terms) {
        return terms.isJoint()
                ? node.stateAt(node.latest())
                        .storage()
                        .allowance(terms.sender(), terms.amount().asset())
                : BigInteger.ZERO;
    }

    @Override
    public Encoded approve(LockTerms terms, BigInteger units) {
        return encode(
                terms.isJoint()
                        ? new SimulatedCall.ApproveJoint(terms.amount().asset(), units)
                        : new SimulatedCall.Approve());
    }

    @Override
    public Encoded lock(LockTerms terms, Bytes32 swap) {
        return encode(new SimulatedCall.Lock(terms, swap));
    }

    @Override
    public Encoded lock(SignedJointLock lock) {
        return encode(new SimulatedCall.LockJoint(lock));
    }

    @Override
    public Encoded claim(List<LockTerms> locks, List<Secret> secrets) {
        return encode(SimulatedCall.claim(locks, secrets));
    }

    @Override
    public Encoded refund(List<RefundRequest> refunds) {
        return encode(SimulatedCall.refund(refunds));
    }

    @Override
    public Encoded withdraw(LockTerms terms, Address to) {
        return encode(new SimulatedCall.Withdraw(terms, to));
    }

    private Encoded encode(SimulatedCall action) {
        return new Encoded(node.config().htlc(), node.reach().encode(action));
    }
}
