package dev.kula.chain.evm;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kula.chain.ChainException;
import dev.kula.chain.ChainHeads;
import dev.kula.chain.WrongChainException;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.NetworkConfig;
import java.io.IOException;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.function.Function;
import org.web3j.protocol.ObjectMapperFactory;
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

    private static final ObjectMapper WEB3J_JSON = ObjectMapperFactory.getObjectMapper();
    /**
     * This client only builds requests. It has no connection, and its scheduler is only for filters, so it never starts
     * a thread.
     */
    private static final Web3j REQUESTS = Web3j.build(null, 0, Executors.newScheduledThreadPool(0));

    private final ChainConfig config;
    private final HttpTransport transport;
    private volatile boolean verified;
    private volatile long lastHead = -1;

    RpcEndpoint(ChainConfig config, URI address, NetworkConfig network) {
        Duration timeout =
                Collections.min(List.of(network.grace(), LONGEST_WAIT)).plusSeconds(1);
        this.config = config;
        this.transport = new HttpTransport(address, timeout, network.oldestHead());
    }

    /** A client for building requests and encoding calls. Only {@link #ask} sends them. */
    Web3j client() {
        return REQUESTS;
    }

    void verify() throws NodeFailureException {
        if (verified) {
            return;
        }
        verifyChain();
        String code = send(node -> node.ethGetCode(config.htlc().toString(), DefaultBlockParameterName.LATEST))
                .getCode();
        if (!Bytes32.keccak256(Numeric.hexStringToByteArray(code)).equals(config.codeHash())) {
            throw new WrongChainException("the code at " + config.htlc() + " on " + config.id()
                    + " is not the Htlc that the network file names, according to " + this);
        }
        verified = true;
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
        Request<?, R> request = build.apply(client());
        try {
            byte[] call = WEB3J_JSON.writeValueAsBytes(request);
            JsonNode answer = transport.post(call, request.getMethod().equals("eth_sendRawTransaction"));
            ObjectNode checked = WEB3J_JSON.createObjectNode().set("result", resultOf(request, answer));
            return WEB3J_JSON.readValue(WEB3J_JSON.writeValueAsBytes(checked), request.getResponseType());
        } catch (NodeFailureException failure) {
            // After an outage the address may lead to a different node, so it is verified again. A rate limit is not an
            // outage.
            if (failure.kind() != NodeFailureException.Kind.RATE_LIMIT) {
                verified = false;
                lastHead = -1;
            }
            throw failure;
        } catch (IOException e) {
            throw RpcResponseValidator.malformed(request.getMethod());
        }
    }

    private JsonNode resultOf(Request<?, ?> request, JsonNode answer) throws NodeFailureException {
        String method = request.getMethod();
        if (answer.hasNonNull("error")) {
            JsonNode error = answer.path("error");
            JsonNode data = error.path("data");
            String message =
                    error.isTextual() ? error.asText() : error.path("message").asText();
            throw new RpcErrorException(
                    config.id(),
                    method,
                    transport.withoutKeys(message),
                    data.isContainerNode() ? data.toString() : data.asText(""));
        }
        JsonNode result = answer.path("result");
        if (answer.hasNonNull("result")) {
            RpcResponseValidator.check(request, result);
        } else if (!result.isNull() || !method.equals("eth_getTransactionReceipt")) {
            throw new RpcErrorException(config.id(), method, "it has no result");
        }
        return result;
    }

    @Override
    public String toString() {
        return transport.toString();
    }
}
