package dev.kula.chain.evm;

import dev.kula.chain.ChainHeads;
import dev.kula.chain.queue.GasFees;
import dev.kula.chain.queue.MinimumGasLimits;
import dev.kula.chain.queue.QueuedTransaction;
import dev.kula.chain.queue.RollupDataFee;
import dev.kula.chain.queue.SenderAccount;
import dev.kula.chain.queue.UnsignedCall;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Signer;
import java.math.BigInteger;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.web3j.crypto.Hash;
import org.web3j.crypto.RawTransaction;
import org.web3j.protocol.core.DefaultBlockParameterNumber;
import org.web3j.protocol.core.methods.request.Transaction;

/** One key's account on an EVM chain. It signs locally, so no node ever sees the key. */
final class EvmAccount implements SenderAccount {
    private static final Logger LOG = LoggerFactory.getLogger(EvmAccount.class);

    private final EvmChain chain;
    private final FailoverNodePool nodes;
    private final FeeOracle oracle;
    private final Signer signer;
    private final RecentFundsCache past = new RecentFundsCache();

    EvmAccount(EvmChain chain, FailoverNodePool nodes, FeeOracle oracle, Signer signer) {
        this.chain = chain;
        this.nodes = nodes;
        this.oracle = oracle;
        this.signer = signer;
    }

    @Override
    public Address address() {
        return signer.address();
    }

    @Override
    public Progress progress() {
        ChainHeads.Block latest = chain.latest();
        return new Progress(nonceAt(latest), latest.time());
    }

    @Override
    public long finalCount() {
        ChainHeads.Block finalized = chain.heads().finalized();
        try {
            long count = nonceAt(finalized);
            past.forgetBefore(finalized.number());
            return count;
        } catch (RpcErrorException pruned) {
            return recalled(finalized).map(Funds::mined).orElse(0L);
        }
    }

    /**
     * The newest cached funds that have become final. It also takes a new reading if no cached one is waiting for
     * finality.
     */
    private Optional<Funds> recalled(ChainHeads.Block finalized) {
        if (!past.hasFreshReading(finalized)) {
            funds();
        }
        return past.newestFinal(finalized, chain);
    }

    private long nonceAt(ChainHeads.Block block) {
        return nodes.ask(node -> node.ethGetTransactionCount(
                        address().toString(), new DefaultBlockParameterNumber(block.number())))
                .getTransactionCount()
                .longValueExact();
    }

    @Override
    public Funds funds() {
        ChainHeads.Block latest = chain.latest();
        Funds funds = fundsAt(latest);
        past.note(latest, funds);
        return funds;
    }

    @Override
    public Funds finalFunds() {
        ChainHeads.Block finalized = chain.heads().finalized();
        try {
            return fundsAt(finalized);
        } catch (RpcErrorException pruned) {
            return recalled(finalized).orElseThrow(() -> pruned);
        }
    }

    private Funds fundsAt(ChainHeads.Block block) {
        var number = new DefaultBlockParameterNumber(block.number());
        return new Funds(
                nonceAt(block),
                nodes.ask(node -> node.ethGetBalance(address().toString(), number))
                        .getBalance());
    }

    @Override
    public GasFees marketFees() {
        return oracle.marketFees();
    }

    @Override
    public long blockGasLimit() {
        return oracle.blockGasLimit();
    }

    @Override
    public RollupDataFee dataCharge() {
        return oracle.dataCharge();
    }

    @Override
    public void measureDataCharge() {
        oracle.measureDataCharge();
    }

    @Override
    public OptionalLong estimate(UnsignedCall call) {
        oracle.measureDataChargeIfStale();
        try {
            BigInteger gas = nodes.askOptional(node -> node.ethEstimateGas(unsigned(call, null)))
                    .getAmountUsed();
            return OptionalLong.of(
                    gas.min(BigInteger.valueOf(MinimumGasLimits.MOST)).longValueExact());
        } catch (RpcErrorException refusal) {
            return OptionalLong.empty();
        }
    }

    /** A receipt holds no cause, so the call is run again on the state after its block. */
    @Override
    public Optional<String> revertCause(QueuedTransaction transaction) {
        UnsignedCall call = transaction.call();
        return nodes.askOptional(node -> node.ethGetTransactionReceipt(Hash.sha3(transaction.raw())))
                .getTransactionReceipt()
                .filter(receipt -> !receipt.isStatusOK())
                .map(receipt -> {
                    var block = new DefaultBlockParameterNumber(receipt.getBlockNumber());
                    try {
                        nodes.askOptional(node -> node.ethCall(unsigned(call, BigInteger.valueOf(call.gas())), block));
                        return "no cause is known; it used " + receipt.getGasUsed() + " of its " + call.gas() + " gas";
                    } catch (RpcErrorException refusal) {
                        return RevertReasonDecoder.of(refusal);
                    }
                });
    }

    private Transaction unsigned(UnsignedCall call, @Nullable BigInteger gas) {
        return new Transaction(address().toString(), null, null, gas, call.to().toString(), call.value(), call.data());
    }

    @Override
    public String sign(long nonce, UnsignedCall call, GasFees fees) {
        var transaction = RawTransaction.createTransaction(
                chain.config().id().number(),
                BigInteger.valueOf(nonce),
                BigInteger.valueOf(call.gas()),
                call.to().toString(),
                call.value(),
                call.data(),
                fees.tip(),
                fees.max());
        return TransactionSigning.sign(transaction, signer);
    }

    @Override
    public Delivery send(QueuedTransaction transaction) {
        try {
            nodes.ask(node -> node.ethSendRawTransaction(transaction.raw()));
            return Delivery.TAKEN;
        } catch (RpcErrorException refusal) {
            if (refusal.mentions("already known", "already imported", "known transaction", "nonce too low")) {
                return Delivery.TAKEN;
            }
            LOG.warn("{}: {}", transaction, refusal.getMessage());
            if (refusal.mentions("intrinsic gas", "floor data gas", "gas floor")) {
                oracle.tryToMeasureDataCharge();
                return Delivery.TOO_LITTLE_GAS;
            }
            if (refusal.mentions("insufficient funds", "enough funds", "exceeds account balance")) {
                oracle.tryToMeasureDataCharge();
                return Delivery.UNAFFORDABLE;
            }
            if (refusal.mentions("replacement transaction underpriced", "replacementnotallowed", "could not replace")) {
                return Delivery.NONCE_HELD;
            }
            return refusal.mentions("exceeds the configured cap", "fee cap exceeded")
                    ? Delivery.OVER_FEE_CAP
                    : Delivery.REFUSED;
        }
    }
}
