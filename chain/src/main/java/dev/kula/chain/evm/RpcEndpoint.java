package dev.kula.chain.evm;

import dev.kula.chain.ChainException;
import dev.kula.chain.ChainHeads;
import dev.kula.chain.WrongChainException;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.JointContract;
import dev.kula.protocol.network.NetworkConfig;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.web3j.protocol.Web3j;
import org.web3j.protocol.core.DefaultBlockParameter;
import org.web3j.protocol.core.DefaultBlockParameterName;
import org.web3j.protocol.core.Request;
import org.web3j.protocol.core.Response;
import org.web3j.protocol.core.methods.response.EthBlock;
import org.web3j.utils.Numeric;

/** One JSON-RPC node. Its chain id and contract code are verified before first use, and again after any outage. */
final class RpcEndpoint {
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(30);
    /** A provider's load-balanced servers may be a few blocks apart, but not this many. */
    private static final int BLOCKS_SURELY_REACHED = 64;

    private final ChainConfig config;
    private final JsonRpcClient rpc;
    private volatile boolean verified;
    private volatile long lastHead = -1;

    RpcEndpoint(ChainConfig config, URI address, NetworkConfig network) {
        Duration timeout =
                Collections.min(List.of(network.grace(), LONGEST_WAIT)).plusSeconds(1);
        this.config = config;
        this.rpc = new JsonRpcClient(
                new HttpTransport(address, timeout, network.oldestHead()),
                config.id().toString());
    }

    /** A client for building requests and encoding calls. Only {@link #ask} sends them. */
    Web3j client() {
        return JsonRpcClient.REQUESTS;
    }

    void verify() throws NodeFailureException {
        if (verified) {
            return;
        }
        verifyChain();
        verifyCode(KnownContract.HTLC, config.htlc(), config.codeHash());
        JointContract joint = config.joint();
        if (joint != null) {
            verifyCode(KnownContract.JOINT_HTLC, joint.address(), joint.codeHash());
        }
        verified = true;
    }

    void verifyCode(KnownContract name, Address contract, Bytes32 codeHash) throws NodeFailureException {
        String code = send(node -> node.ethGetCode(contract.toString(), DefaultBlockParameterName.LATEST))
                .getCode();
        if (!Bytes32.keccak256(Numeric.hexStringToByteArray(code)).equals(codeHash)) {
            throw new WrongChainException("the code at " + contract + " on " + config.id() + " is not the " + name
                    + " that the network file names, according to " + this);
        }
    }

    void verifyChain() throws NodeFailureException {
        BigInteger served = send(Web3j::ethChainId).getChainId();
        if (!served.equals(BigInteger.valueOf(config.id().number()))) {
            throw new WrongChainException(
                    this + " serves chain " + served + ", but the network file lists it under " + config.id());
        }
    }

    <R extends Response<?>> R ask(Function<Web3j, Request<?, R>> request) throws NodeFailureException {
        verify();
        return send(request);
    }

    ChainHeads.Block header(DefaultBlockParameter which) throws NodeFailureException {
        EthBlock.Block block =
                ask(node -> node.ethGetBlockByNumber(which, false)).getBlock();
        return new ChainHeads.Block(
                block.getNumber().longValueExact(),
                Bytes32.parse(block.getHash()),
                Instant.ofEpochSecond(block.getTimestamp().longValueExact()));
    }

    /**
     * Throws unless the node has reached a block. A lagging node may answer a search of blocks it lacks with no logs
     * and no error.
     */
    void requireBlock(long number) throws NodeFailureException {
        if (verified && number <= lastHead - BLOCKS_SURELY_REACHED) {
            return;
        }
        long head = ask(Web3j::ethBlockNumber).getBlockNumber().longValueExact();
        lastHead = head;
        if (head < number) {
            throw new ChainException(this + " has not reached block " + number + " of " + config.id());
        }
    }

    private <R extends Response<?>> R send(Function<Web3j, Request<?, R>> build) throws NodeFailureException {
        try {
            return rpc.send(build.apply(client()));
        } catch (NodeFailureException failure) {
            // After an outage the address may lead to a different node, so it is verified again. A rate limit is not an
            // outage.
            if (failure.kind() != NodeFailureException.Kind.RATE_LIMIT) {
                verified = false;
                lastHead = -1;
            }
            throw failure;
        }
    }

    @Override
    public String toString() {
        return rpc.toString();
    }
}
