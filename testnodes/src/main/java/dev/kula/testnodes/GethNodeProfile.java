package dev.kula.testnodes;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Imitates a full node of go-ethereum. The files named here are in that repository. */
public final class GethNodeProfile implements NodeProfile {
    /** {@code TriesInMemory} in core/state/statedb.go. */
    private static final int STATES_KEPT = 128;

    /** The default of {@code --rpc.txfeecap}, which {@code checkTxFee} in internal/ethapi/api.go applies. */
    private static final BigInteger FEE_CAP = BigInteger.TEN.pow(18);

    private static final int SERVER_ERROR = -32000;
    private static final String ERROR_STRING_SELECTOR = "0x08c379a0";

    private final Function<PoolTransaction, BigInteger> costOf;
    private volatile long oldestLogs;
    private volatile String finalized = "finalized";

    public GethNodeProfile() {
        this(PoolTransaction::cost);
    }

    /** For a fork of geth that charges more than gas and value against a balance. */
    GethNodeProfile(Function<PoolTransaction, BigInteger> costOf) {
        this.costOf = costOf;
    }

    /** Refuses any log query that starts before this block. */
    public void pruneHistoryBefore(long block) {
        oldestLogs = block;
    }

    /** Holds the {@code finalized} tag at this block, however far the head goes on. */
    public void stallFinalityAt(long block) {
        finalized = "0x" + Long.toHexString(block);
    }

    @Override
    public RpcAnswer answer(RpcCall asked, UpstreamNode node) {
        RpcCall call = withFinalizedBlock(asked);
        JsonNode first = call.params().path(0);
        Optional<RpcAnswer> refusal = switch (call.method()) {
            case "eth_call", "eth_getBalance", "eth_getCode", "eth_getTransactionCount" ->
                refuseState(call.params().path(1), node);
            case "eth_getLogs" -> refuseLogs(node.blockNumber(first.path("fromBlock")));
            case "eth_sendRawTransaction" ->
                refuseTransaction(PoolTransaction.decode(first.asText()), node)
                        .map(text -> RpcAnswer.error(SERVER_ERROR, text));
            default -> Optional.empty();
        };
        return refusal.orElseGet(() -> reworded(node.forward(call)));
    }

    private RpcCall withFinalizedBlock(RpcCall call) {
        ArrayNode params = call.params().deepCopy();
        for (int i = 0; i < params.size(); i++) {
            if (params.path(i).asText().equals("finalized")) {
                params.set(i, finalized);
            }
        }
        return new RpcCall(call.method(), params, call.authorization());
    }

    /** The texts are from eth/api_backend.go and triedb/pathdb/reader.go. */
    private static Optional<RpcAnswer> refuseState(JsonNode block, UpstreamNode node) {
        if (!block.asText().matches("0x.*|finalized|safe|earliest")) {
            return Optional.empty();
        }
        long number = node.blockNumber(block);
        long depth = node.head() - number;
        if (depth < 0) {
            return Optional.of(RpcAnswer.error(SERVER_ERROR, "header not found"));
        }
        if (depth < STATES_KEPT) {
            return Optional.empty();
        }
        String root =
                node.ask("eth_getBlockByNumber", block, false).path("stateRoot").asText();
        return Optional.of(
                RpcAnswer.error(SERVER_ERROR, "historical state " + root.substring(2) + " is not available"));
    }

    /** {@code PrunedHistoryError} in core/history/historymode.go. */
    private Optional<RpcAnswer> refuseLogs(long fromBlock) {
        return fromBlock < oldestLogs
                ? Optional.of(RpcAnswer.error(4444, "pruned history unavailable"))
                : Optional.empty();
    }

    /** The cap on fees, the checks of core/txpool/validation.go in their order, then the rule of core/txpool/legacypool/list.go. */
    private Optional<String> refuseTransaction(PoolTransaction sent, UpstreamNode node) {
        BigInteger fee = sent.maxFee().multiply(BigInteger.valueOf(sent.gas()));
        if (fee.compareTo(FEE_CAP) > 0) {
            return Optional.of("tx fee (" + new BigDecimal(fee, 18).setScale(2, RoundingMode.HALF_UP)
                    + " ether) exceeds the configured cap (1.00 ether)");
        }
        List<PoolTransaction> waiting = PoolTransaction.waitingFrom(sent.sender(), node);
        if (waiting.stream().anyMatch(each -> each.hash().equals(sent.hash()))) {
            return Optional.of("already known");
        }
        if (sent.gas() < sent.intrinsicGas()) {
            return Optional.of("intrinsic gas too low: gas " + sent.gas() + ", minimum needed " + sent.intrinsicGas());
        }
        long next = node.quantity("eth_getTransactionCount", sent.sender(), "latest")
                .longValueExact();
        if (sent.nonce() < next) {
            return Optional.of("nonce too low: next nonce " + next + ", tx nonce " + sent.nonce());
        }
        BigInteger balance = node.quantity("eth_getBalance", sent.sender(), "latest");
        BigInteger cost = costOf.apply(sent);
        BigInteger queued = waiting.stream()
                .filter(each -> each.nonce() >= next && each.nonce() != sent.nonce())
                .map(costOf)
                .reduce(BigInteger.ZERO, BigInteger::add);
        BigInteger overshot = queued.add(cost).subtract(balance);
        if (overshot.signum() > 0) {
            return Optional.of("insufficient funds for gas * price + value: balance " + balance
                    + (queued.signum() > 0 ? ", queued cost " + queued : "") + ", tx cost " + cost + ", overshot "
                    + overshot);
        }
        return waiting.stream().anyMatch(each -> each.nonce() == sent.nonce() && !sent.outbids(each))
                ? Optional.of("replacement transaction underpriced")
                : Optional.empty();
    }

    /** internal/ethapi/errors.go spells out only a revert string, and leaves a custom error to the data. */
    private static RpcAnswer reworded(RpcAnswer answer) {
        JsonNode error = answer.body().path("error");
        String data = error.path("data").asText();
        return error.path("code").asInt() == 3 && !data.startsWith(ERROR_STRING_SELECTOR)
                ? RpcAnswer.of(Map.of("error", Map.of("code", 3, "message", "execution reverted", "data", data)))
                : answer;
    }
}
