package dev.kula.devnet;

import dev.kula.contracts.DevErc1155;
import dev.kula.contracts.DevErc20;
import dev.kula.contracts.DevErc20Permit;
import dev.kula.contracts.DevErc721;
import dev.kula.contracts.Htlc;
import dev.kula.contracts.JointHtlc;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.io.IOException;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.web3j.crypto.ContractUtils;
import org.web3j.crypto.Credentials;
import org.web3j.crypto.ECKeyPair;
import org.web3j.protocol.Web3j;
import org.web3j.protocol.core.DefaultBlockParameterName;
import org.web3j.protocol.core.RemoteCall;
import org.web3j.protocol.core.methods.request.Transaction;
import org.web3j.protocol.core.methods.response.EthSendTransaction;
import org.web3j.protocol.core.methods.response.TransactionReceipt;
import org.web3j.protocol.exceptions.TransactionException;
import org.web3j.tx.Contract;
import org.web3j.tx.RawTransactionManager;
import org.web3j.tx.TransactionManager;
import org.web3j.tx.gas.ContractGasProvider;
import org.web3j.tx.gas.StaticEIP1559GasProvider;
import org.web3j.tx.response.PollingTransactionReceiptProcessor;
import org.web3j.utils.Numeric;

/** Deploys and mints on one chain. It uses its own account, so that it does not disturb any test account's nonces. */
final class ContractDeployer {
    private static final BigInteger GWEI = BigInteger.TEN.pow(9);
    private static final BigInteger UNLIMITED = BigInteger.TWO.pow(256).subtract(BigInteger.ONE);

    /** A mint writes up to two new slots, which cost about 100,000 gas each after Glamsterdam. */
    private static final int MINTS_PER_TRANSACTION = 64;

    private final LocalNode node;
    private final Web3j web3j;
    private final TransactionManager sender;
    private final ContractGasProvider gas;

    /** One entry of a batch mint. */
    record Grant(Address owner, BigInteger tokenId, BigInteger units) {}

    ContractDeployer(LocalNode node) {
        Credentials key = keyOn(node.chain());
        long chain = node.chain().number();
        this.node = node;
        this.web3j = node.web3j();
        this.sender = new EstimatingSender(node, key);
        this.gas = new StaticEIP1559GasProvider(chain, GWEI.multiply(BigInteger.valueOf(1000)), GWEI, BigInteger.ZERO);
        node.fund(Address.parse(key.getAddress()), BigInteger.TEN.pow(24));
    }

    /** A fixed key for each chain gives contract addresses that repeat from run to run, and differ from chain to chain. */
    private static Credentials keyOn(ChainId chain) {
        return Credentials.create(ECKeyPair.create(
                Bytes32.keccak256("Kula devnet deployer " + chain).toArray()));
    }

    /** Where every devnet has its Htlc on a chain, since that is the first contract deployed. */
    static Address htlcOn(ChainId chain) {
        return Address.parse(ContractUtils.generateContractAddress(keyOn(chain).getAddress(), BigInteger.ZERO));
    }

    TransactionReceipt deployHtlc() {
        return send("deploy the Htlc", Htlc.deploy(web3j, sender, gas))
                .getTransactionReceipt()
                .orElseThrow();
    }

    TransactionReceipt deployJointHtlc() {
        return send("deploy the JointHtlc", JointHtlc.deploy(web3j, sender, gas))
                .getTransactionReceipt()
                .orElseThrow();
    }

    Address deployErc20(String symbol, int decimals) {
        return deploy(DevErc20.deploy(web3j, sender, gas, symbol, BigInteger.valueOf(decimals)));
    }

    Address deployErc20WithPermit(String symbol, int decimals) {
        return deploy(DevErc20Permit.deploy(web3j, sender, gas, symbol, BigInteger.valueOf(decimals)));
    }

    Address deployErc721(String symbol) {
        return deploy(DevErc721.deploy(web3j, sender, gas, symbol));
    }

    Address deployErc1155() {
        return deploy(DevErc1155.deploy(web3j, sender, gas));
    }

    /** Mints in the contract of {@code token}, or adds ether where it is native. */
    void mint(ChainAsset token, List<Grant> grants) {
        for (int from = 0; from < grants.size(); from += MINTS_PER_TRANSACTION) {
            mintBatch(token, grants.subList(from, Math.min(grants.size(), from + MINTS_PER_TRANSACTION)));
        }
    }

    private void mintBatch(ChainAsset token, List<Grant> grants) {
        String at = token.contract().toString();
        String what = "mint " + token.type();
        List<String> owners =
                grants.stream().map(grant -> grant.owner().toString()).toList();
        List<BigInteger> ids = grants.stream().map(Grant::tokenId).toList();
        List<BigInteger> units = grants.stream().map(Grant::units).toList();
        switch (token.kind()) {
            case NATIVE -> grants.forEach(grant -> node.fund(grant.owner(), grant.units()));
            case ERC20 -> send(what, DevErc20.load(at, web3j, sender, gas).mint(owners, units));
            case ERC721 -> send(what, DevErc721.load(at, web3j, sender, gas).mint(owners, ids));
            case ERC1155 -> send(what, DevErc1155.load(at, web3j, sender, gas).mint(owners, ids, units));
        }
    }

    /** Approves all of a token in its owner's name, with ether that is lent to the owner for the one transaction. */
    synchronized void approve(Address owner, ChainAsset token, Address spender) {
        String at = token.contract().toString();
        var call = switch (token.kind()) {
            case NATIVE -> throw new IllegalArgumentException("ether cannot be approved");
            case ERC20 -> DevErc20.load(at, web3j, sender, gas).approve(spender.toString(), UNLIMITED);
            case ERC721, ERC1155 -> DevErc721.load(at, web3j, sender, gas).setApprovalForAll(spender.toString(), true);
        };
        String from = owner.toString();
        BigInteger held = node.ask(web3j.ethGetBalance(from, DefaultBlockParameterName.LATEST))
                .getBalance();
        node.fund(owner, GWEI.multiply(GWEI));
        node.call("hardhat_impersonateAccount", from);
        try {
            var transaction = new Transaction(from, null, null, null, at, null, call.encodeFunctionCall());
            String hash = node.ask(web3j.ethSendTransaction(transaction)).getTransactionHash();
            String what = "approve " + token.type();
            if (!send(what, new RemoteCall<>(() -> new PromptReceipts(node).waitForTransactionReceipt(hash)))
                    .isStatusOK()) {
                throw new DevnetException("cannot " + what + " on " + node.chain());
            }
        } finally {
            node.call("hardhat_stopImpersonatingAccount", from);
            node.call("hardhat_setBalance", from, Numeric.encodeQuantity(held));
        }
    }

    private Address deploy(RemoteCall<? extends Contract> deployment) {
        return Address.parse(send("deploy a token", deployment).getContractAddress());
    }

    /** Sends one transaction at a time, since each takes its nonce from the node. */
    private synchronized <T> T send(String what, RemoteCall<T> transaction) {
        try {
            return transaction.send();
        } catch (Exception e) {
            throw new DevnetException("cannot " + what + " on " + node.chain(), e);
        }
    }

    /** Replaces the given gas limit with the node's estimate, since gas costs differ between forks. */
    private static final class EstimatingSender extends RawTransactionManager {
        private final LocalNode node;

        EstimatingSender(LocalNode node, Credentials key) {
            super(node.web3j(), key, node.chain().number(), new PromptReceipts(node));
            this.node = node;
        }

        @Override
        public EthSendTransaction sendEIP1559Transaction(
                long chain,
                BigInteger tip,
                BigInteger maxFee,
                BigInteger unusedLimit,
                @Nullable String to,
                String data,
                BigInteger value,
                boolean isDeployment)
                throws IOException {
            var call = new Transaction(getFromAddress(), null, null, null, isDeployment ? null : to, value, data);
            BigInteger limit = node.ask(node.web3j().ethEstimateGas(call)).getAmountUsed();
            return super.sendEIP1559Transaction(chain, tip, maxFee, limit, to, data, value, isDeployment);
        }
    }

    /**
     * Mines at once and polls fast, so that set-up waits neither for the block time nor for web3j's 15 s between polls.
     */
    private static final class PromptReceipts extends PollingTransactionReceiptProcessor {
        private static final int POLL_MILLIS = 5;
        private static final int POLLS = 6000;

        private final LocalNode node;

        PromptReceipts(LocalNode node) {
            super(node.web3j(), POLL_MILLIS, POLLS);
            this.node = node;
        }

        @Override
        public TransactionReceipt waitForTransactionReceipt(String hash) throws IOException, TransactionException {
            if (!node.minesAtOnce()) {
                node.mine();
            }
            return super.waitForTransactionReceipt(hash);
        }
    }
}
