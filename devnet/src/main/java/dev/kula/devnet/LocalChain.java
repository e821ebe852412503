package dev.kula.devnet;

import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.Finality;
import dev.kula.protocol.network.JointContract;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import org.web3j.protocol.core.DefaultBlockParameterName;
import org.web3j.protocol.core.methods.response.TransactionReceipt;
import org.web3j.utils.Numeric;

/** A running node with the contracts deployed on it. */
record LocalChain(LocalNode node, ContractDeployer deployer, ChainConfig config) {
    private static final int POLL_MILLIS = 200;
    private static final BigInteger GAS_RESERVE = BigInteger.TEN.pow(18);
    private static final BigInteger MAX_FEE_PER_GAS = BigInteger.TEN.pow(11);

    static LocalChain start(ChainId id, DevnetOptions options, int port) {
        LocalNode node = LocalNode.start(id, options.blockTime(), port);
        try {
            var deployer = new ContractDeployer(node);
            ChainConfig config = describe(node, deployer.deployHtlc(), options.blockTime());
            if (options.jointLocks()) {
                config = config.withJoint(describeJoint(node, deployer.deployJointHtlc()));
            }
            return new LocalChain(node, deployer, config);
        } catch (RuntimeException e) {
            node.close();
            throw e;
        }
    }

    private static ChainConfig describe(LocalNode node, TransactionReceipt deployment, Duration blockTime) {
        String htlc = deployment.getContractAddress();
        return new ChainConfig(
                node.chain(),
                List.of(node.rpc()),
                Address.parse(htlc),
                codeHash(node, htlc),
                deployment.getBlockNumber().longValueExact(),
                new Finality.Confirmations(1),
                blockTime.isZero() ? Duration.ofSeconds(1) : blockTime,
                POLL_MILLIS,
                GAS_RESERVE,
                MAX_FEE_PER_GAS);
    }

    private static JointContract describeJoint(LocalNode node, TransactionReceipt deployment) {
        String joint = deployment.getContractAddress();
        return new JointContract(
                Address.parse(joint),
                codeHash(node, joint),
                deployment.getBlockNumber().longValueExact());
    }

    private static Bytes32 codeHash(LocalNode node, String contract) {
        String code = node.ask(node.web3j().ethGetCode(contract, DefaultBlockParameterName.LATEST))
                .getCode();
        return Bytes32.keccak256(Numeric.hexStringToByteArray(code));
    }
}
