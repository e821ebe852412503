package dev.kula.chain.evm;

import dev.kula.chain.ChainException;
import dev.kula.chain.queue.GasFees;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.NetworkConfig;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import org.web3j.protocol.Web3j;
import org.web3j.protocol.core.DefaultBlockParameter;
import org.web3j.protocol.core.DefaultBlockParameterName;
import org.web3j.protocol.core.DefaultBlockParameterNumber;
import org.web3j.protocol.core.Request;
import org.web3j.protocol.core.Response;
import org.web3j.protocol.core.methods.request.Transaction;
import org.web3j.protocol.core.methods.response.EthBlock;
import org.web3j.utils.Numeric;

/**
 * Asks one node about its chain before there is a network file to check it against. Every method may throw
 * {@link ChainException}, which names the node by host and port alone.
 */
public final class NodeProbe {
    private static final Duration TIMEOUT = Duration.ofSeconds(20);
    private static final int BLOCKS_TO_TIME = 100;
    private static final BigInteger CALL_GAS = BigInteger.valueOf(1_000_000);

    private final URI address;
    private final JsonRpcClient rpc;
    private final ChainId chain;

    /** A result of any shape, for the methods that web3j does not know. */
    static final class AnyResult extends Response<Object> {}

    public NodeProbe(URI address) {
        NetworkConfig.requireHttp(address, "a node");
        var transport = new HttpTransport(address, TIMEOUT, TIMEOUT);
        this.address = address;
        this.rpc = new JsonRpcClient(transport, transport.toString());
        this.chain = ChainId.parse("eip155:" + ask(Web3j::ethChainId).getChainId());
    }

    public URI address() {
        return address;
    }

    public ChainId chain() {
        return chain;
    }

    public long head() {
        return ask(Web3j::ethBlockNumber).getBlockNumber().longValueExact();
    }

    /** The mean time between recent blocks, or empty if there are too few. The time of block 0 is often arbitrary. */
    public Optional<Duration> blockTime() {
        long head = head();
        long blocks = Math.min(BLOCKS_TO_TIME, head - 1);
        return blocks < 1
                ? Optional.empty()
                : Optional.of(between(
                                        block(new DefaultBlockParameterNumber(head - blocks)),
                                        block(new DefaultBlockParameterNumber(head)))
                                .dividedBy(blocks)
                                .truncatedTo(ChronoUnit.MILLIS))
                        .filter(Duration::isPositive);
    }

    /** How far the {@code finalized} tag is behind the newest block, or empty if the node has no such tag. */
    public Optional<Duration> finalityLag(Duration blockTime) {
        return unlessRefused(() -> block(DefaultBlockParameterName.FINALIZED)).map(last -> {
            EthBlock.Block newest = block(DefaultBlockParameterName.LATEST);
            long blocks = newest.getNumber().subtract(last.getNumber()).longValueExact() + 1;
            return Collections.max(List.of(blockTime.multipliedBy(blocks), between(last, newest)));
        });
    }

    public GasFees fees() {
        BigInteger baseFee = block(DefaultBlockParameterName.LATEST).getBaseFeePerGas();
        return GasFees.quote(
                baseFee,
                unlessRefused(() -> ask(Web3j::ethMaxPriorityFeePerGas).getMaxPriorityFeePerGas())
                        .orElse(SuggestedTip.FALLBACK_TIP));
    }

    /** The hash of the code at an address, or empty if there is none. */
    public Optional<Bytes32> codeHash(Address contract) {
        return Optional.of(code(contract, DefaultBlockParameterName.LATEST))
                .filter(code -> code.length > 0)
                .map(Bytes32::keccak256);
    }

    /** The block that made a contract, if that is before {@code latest} and the node keeps the state to tell. */
    public long firstBlockOf(Address contract, long latest) {
        LongPredicate exists = number -> unlessRefused(() -> code(contract, new DefaultBlockParameterNumber(number)))
                .filter(code -> code.length > 0)
                .isPresent();
        if (latest == 0 || !exists.test(latest - 1)) {
            return latest;
        }
        long low = 0;
        long high = latest - 1;
        while (low < high) {
            long middle = (low + high) >>> 1;
            if (exists.test(middle)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return high;
    }

    /** Whether the node is anvil or Hardhat, whose chain has no other node to disagree with it. */
    public boolean isDevelopmentNode() {
        return software().matches("(?is)(anvil|hardhat).*");
    }

    /** What tells one run of a development node from another, or empty for any other node. */
    public Optional<Object> instance() {
        return call("hardhat_metadata").map(data -> data instanceof Map<?, ?> fields ? fields.get("instanceId") : null);
    }

    /** Whether a development node makes a block only for a transaction, so that its newest block grows stale. */
    public boolean minesOnlyOnDemand() {
        return isDevelopmentNode()
                && miningInterval().isEmpty()
                && Boolean.TRUE.equals(call("hardhat_getAutomine").orElse(false));
    }

    /** The time between a development node's blocks, if it says. */
    public Optional<Duration> miningInterval() {
        return call("anvil_getIntervalMining")
                .map(seconds -> seconds instanceof Integer whole ? Duration.ofSeconds(whole) : null)
                .filter(Duration::isPositive);
    }

    /** Has a development node make a block every second. anvil counts in seconds, and Hardhat in milliseconds. */
    public void mineEverySecond() {
        // Their answer is null, which reads as a refusal, and is no failure.
        var unused = call("evm_setIntervalMining", software().startsWith("anvil") ? 1 : 1000);
    }

    private String software() {
        return call("web3_clientVersion").map(Object::toString).orElse("");
    }

    private Optional<Object> call(String method, Object... arguments) {
        return unlessRefused(() -> ask(node -> new Request<>(method, List.of(arguments), null, AnyResult.class))
                .getResult());
    }

    /** What a contract returns, or nothing if it reverts. */
    byte[] callContract(Address contract, String data) {
        var call = new Transaction(null, null, null, CALL_GAS, contract.toString(), null, data);
        return unlessRefused(() ->
                        Numeric.hexStringToByteArray(ask(node -> node.ethCall(call, DefaultBlockParameterName.LATEST))
                                .getValue()))
                .orElse(new byte[0]);
    }

    private byte[] code(Address contract, DefaultBlockParameter at) {
        return Numeric.hexStringToByteArray(
                ask(node -> node.ethGetCode(contract.toString(), at)).getCode());
    }

    private EthBlock.Block block(DefaultBlockParameter which) {
        return ask(node -> node.ethGetBlockByNumber(which, false)).getBlock();
    }

    private static Duration between(EthBlock.Block older, EthBlock.Block newer) {
        return Duration.ofSeconds(
                newer.getTimestamp().subtract(older.getTimestamp()).longValueExact());
    }

    private static <T> Optional<T> unlessRefused(Supplier<T> question) {
        try {
            return Optional.of(question.get());
        } catch (RpcErrorException refusal) {
            return Optional.empty();
        }
    }

    <R extends Response<?>> R ask(Function<Web3j, Request<?, R>> request) {
        try {
            return rpc.send(request.apply(JsonRpcClient.REQUESTS));
        } catch (NodeFailureException failure) {
            throw new ChainException("the node at " + rpc + " " + failure.getMessage());
        }
    }

    @Override
    public String toString() {
        return rpc.toString();
    }
}
