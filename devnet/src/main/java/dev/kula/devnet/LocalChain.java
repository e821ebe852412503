package dev.kula.devnet;

import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.Finality;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import org.web3j.protocol.core.DefaultBlockParameterName;
import org.web3j.protocol.core.methods.response.TransactionReceipt;
import org.web3j.utils.Numeric;

/** A running node with the Htlc deployed on it. */
record LocalChain(LocalNode node, ContractDeployer deployer, ChainConfig config) {
    private static final int POLL_MILLIS = 200;
    private static final BigInteger GAS_RESERVE = BigInteger.TEN.pow(18);
    private static final BigInteger MAX_FEE_PER_GAS = BigInteger.TEN.pow(11);

    static LocalChain start(ChainId id, Duration blockTime, int port) {
        LocalNode node = LocalNode.start(id, blockTime, port);
        try {
            var deployer = new ContractDeployer(node);
            return new LocalChain(node, deployer, describe(node, deployer.deployHtlc(), blockTime));
        } catch (RuntimeException e) {
            node.close();
            throw e;
        }
    }

    private static ChainConfig describe(LocalNode node, TransactionReceipt deployment, Duration blockTime) {
        String htlc = deployment.getContractAddress();
        String code = node.ask(node.web3j().ethGetCode(htlc, DefaultBlockParameterName.LATEST))
                .getCode();
        return new ChainConfig(
                node.chain(),
                List.of(node.rpc()),
                Address.parse(htlc),
                Bytes32.keccak256(Numeric.hexStringToByteArray(code)),
                deployment.getBlockNumber().longValueExact(),
                new Finality.Confirmations(1),
                blockTime.isZero() ? Duration.ofSeconds(1) : blockTime,
                POLL_MILLIS,
                GAS_RESERVE,
                MAX_FEE_PER_GAS);
    }
}
