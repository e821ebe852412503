package dev.kula.chain.evm;

import dev.kula.chain.ChainException;
import dev.kula.chain.queue.GasFees;
import dev.kula.chain.queue.MinimumGasLimits;
import dev.kula.protocol.Require;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.network.JointContract;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.web3j.crypto.ContractUtils;
import org.web3j.crypto.Hash;
import org.web3j.crypto.RawTransaction;
import org.web3j.protocol.core.DefaultBlockParameterName;
import org.web3j.protocol.core.methods.request.Transaction;
import org.web3j.protocol.core.methods.response.TransactionReceipt;

/** One transaction that deploys a contract. It is priced first, so that its cost can be shown before it is sent. */
public final class ContractDeployment {
    private static final Duration POLL = Duration.ofMillis(250);
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(10);

    private final KnownContract contract;
    private final NodeProbe node;
    private final Signer signer;
    private final String code;
    private final BigInteger gas;
    private final GasFees fees;

    /** A contract, and the block that made it. */
    public record Deployed(Address address, Bytes32 codeHash, long block) {
        public JointContract asJointContract() {
            return new JointContract(address, codeHash, block);
        }
    }

    public ContractDeployment(KnownContract contract, NodeProbe node, Signer signer) {
        this.contract = contract;
        this.code = contract.creationCode();
        this.node = node;
        this.signer = signer;
        BigInteger estimate = estimate(contract, node);
        // The margin is small, since after Glamsterdam the estimate is close to the most that a transaction may use.
        this.gas = estimate.add(estimate.divide(BigInteger.valueOf(20)))
                .min(BigInteger.valueOf(MinimumGasLimits.MOST))
                .max(estimate);
        this.fees = node.fees();
    }

    /** Throws {@link IllegalArgumentException} unless the one signer of these deployments on one chain can pay for all. */
    public static void requireFunds(List<ContractDeployment> deployments) {
        NodeProbe node = deployments.getFirst().node;
        Signer signer = deployments.getFirst().signer;
        BigInteger cost =
                deployments.stream().map(ContractDeployment::mostCost).reduce(BigInteger.ZERO, BigInteger::add);
        BigInteger balance = node.ask(
                        client -> client.ethGetBalance(signer.address().toString(), DefaultBlockParameterName.LATEST))
                .getBalance();
        Require.that(
                balance.compareTo(cost) >= 0,
                signer.address() + " holds " + coins(balance) + " of the coin of " + node.chain()
                        + ", and deploying may cost " + coins(cost) + "; fund it first");
    }

    private static BigInteger estimate(KnownContract contract, NodeProbe node) {
        var trial = new Transaction(null, null, null, null, null, null, contract.creationCode());
        try {
            return node.ask(client -> client.ethEstimateGas(trial)).getAmountUsed();
        } catch (RpcErrorException refusal) {
            String remedy =
                    contract == KnownContract.JOINT_HTLC ? "; with --no-joint a market can open without it" : "";
            throw new ChainException("cannot price the " + contract + ": " + refusal.getMessage() + remedy, refusal);
        }
    }

    /** In wei, apart from a rollup's charge for data. */
    public BigInteger mostCost() {
        return gas.multiply(fees.max());
    }

    /** Sends the transaction, and returns once it is in a block. */
    public Deployed send() throws InterruptedException {
        String sender = signer.address().toString();
        BigInteger nonce = node.ask(client -> client.ethGetTransactionCount(sender, DefaultBlockParameterName.PENDING))
                .getTransactionCount();
        Address address = Address.parse(ContractUtils.generateContractAddress(sender, nonce));
        String signed = TransactionSigning.sign(
                RawTransaction.createTransaction(
                        node.chain().number(), nonce, gas, "", BigInteger.ZERO, code, fees.tip(), fees.max()),
                signer);
        TransactionReceipt receipt;
        try {
            node.ask(client -> client.ethSendRawTransaction(signed));
            receipt = awaitReceipt(Hash.sha3(signed));
        } catch (ChainException e) {
            throw new ChainException(
                    e.getMessage() + "; if the transaction is mined after all, its " + contract + " is " + address, e);
        }
        Bytes32 hash = node.codeHash(address)
                .filter(contract::hasCodeHash)
                .orElseThrow(() -> new ChainException("transaction " + Hash.sha3(signed) + " on " + node.chain()
                        + " left no known " + contract + " at " + address));
        return new Deployed(address, hash, receipt.getBlockNumber().longValueExact());
    }

    private TransactionReceipt awaitReceipt(String hash) throws InterruptedException {
        long started = System.nanoTime();
        while (System.nanoTime() - started < LONGEST_WAIT.toNanos()) {
            Optional<TransactionReceipt> receipt =
                    node.ask(client -> client.ethGetTransactionReceipt(hash)).getTransactionReceipt();
            if (receipt.isPresent()) {
                return receipt.get();
            }
            Thread.sleep(POLL);
        }
        throw new ChainException("transaction " + hash + " on " + node.chain() + " is in no block after "
                + LONGEST_WAIT.toMinutes() + " minutes");
    }

    private static String coins(BigInteger wei) {
        return new BigDecimal(wei, 18).stripTrailingZeros().toPlainString();
    }
}
