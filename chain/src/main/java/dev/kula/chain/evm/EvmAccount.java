package dev.kula.chain.evm;

import dev.kula.chain.Heads;
import dev.kula.chain.queue.Account;
import dev.kula.chain.queue.Call;
import dev.kula.chain.queue.Fees;
import dev.kula.chain.queue.QueuedTransaction;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Signer;
import java.math.BigInteger;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.web3j.crypto.RawTransaction;
import org.web3j.crypto.TransactionEncoder;
import org.web3j.protocol.core.DefaultBlockParameterNumber;
import org.web3j.utils.Numeric;

/** One key's account on an EVM chain. It signs locally, so no node ever sees the key. */
final class EvmAccount implements Account {
    private static final Logger LOG = LoggerFactory.getLogger(EvmAccount.class);

    private final EvmChain chain;
    private final Nodes nodes;
    private final Signer signer;

    EvmAccount(EvmChain chain, Nodes nodes, Signer signer) {
        this.chain = chain;
        this.nodes = nodes;
        this.signer = signer;
    }

    @Override
    public Address address() {
        return signer.address();
    }

    @Override
    public Progress progress() {
        Heads heads = chain.heads();
        long mined = nonceAt(heads.latest());
        return new Progress(
                mined,
                heads.finalized().equals(heads.latest()) ? mined : nonceAt(heads.finalized()),
                heads.latest().time());
    }

    private long nonceAt(Heads.Block block) {
        return nodes.ask(node -> node.ethGetTransactionCount(
                        address().toString(), new DefaultBlockParameterNumber(block.number())))
                .getTransactionCount()
                .longValueExact();
    }

    @Override
    public BigInteger balance() {
        return chain.balance(address(), ChainAsset.nativeOf(chain.config().id()));
    }

    @Override
    public Fees marketFees() {
        return chain.marketFees();
    }

    @Override
    public String sign(long nonce, Call call, Fees fees) {
        var transaction = RawTransaction.createTransaction(
                chain.config().id().number(),
                BigInteger.valueOf(nonce),
                BigInteger.valueOf(call.gas()),
                call.to().toString(),
                call.value(),
                call.data(),
                fees.tip(),
                fees.max());
        return Numeric.toHexString(TransactionEncoder.signMessage(transaction, signer.credentials()));
    }

    @Override
    public Delivery send(QueuedTransaction transaction) {
        try {
            nodes.ask(node -> node.ethSendRawTransaction(transaction.raw()));
            return Delivery.TAKEN;
        } catch (NodeRefusal refusal) {
            if (refusal.mentions("already known", "already imported", "known transaction", "nonce too low")) {
                return Delivery.TAKEN;
            }
            LOG.warn("{}: {}", transaction, refusal.getMessage());
            return refusal.mentions("insufficient funds", "enough funds") ? Delivery.UNAFFORDABLE : Delivery.REFUSED;
        }
    }
}
