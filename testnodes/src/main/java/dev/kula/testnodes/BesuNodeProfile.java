package dev.kula.testnodes;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Imitates Hyperledger Besu. Every error code and text is from its RpcErrorType.java. */
public final class BesuNodeProfile implements NodeProfile {
    /** {@code DEFAULT_MAX_LOGS_RANGE} in ApiConfiguration.java. */
    private static final long LOG_RANGE = 5000;

    private static final RpcAnswer UNAFFORDABLE = RpcAnswer.error(-32004, "Upfront cost exceeds account balance");

    @Override
    public RpcAnswer answer(RpcCall call, UpstreamNode node) {
        JsonNode first = call.params().path(0);
        Optional<RpcAnswer> refusal = switch (call.method()) {
            case "eth_getLogs" ->
                node.blockNumber(first.path("toBlock")) - node.blockNumber(first.path("fromBlock")) > LOG_RANGE
                        ? Optional.of(RpcAnswer.error(-32005, "Requested range exceeds maximum RPC range limit"))
                        : Optional.empty();
            case "eth_sendRawTransaction" -> refuseTransaction(PoolTransaction.decode(first.asText()), node);
            default -> Optional.empty();
        };
        return refusal.orElseGet(() -> reworded(node.forward(call)));
    }

    private static Optional<RpcAnswer> refuseTransaction(PoolTransaction sent, UpstreamNode node) {
        List<PoolTransaction> waiting = PoolTransaction.waitingFrom(sent.sender(), node);
        if (waiting.stream().anyMatch(each -> each.hash().equals(sent.hash()))) {
            return Optional.of(RpcAnswer.error(-32000, "Known transaction"));
        }
        if (sent.gas() < sent.intrinsicGas()) {
            return Optional.of(RpcAnswer.error(-32003, "Intrinsic gas exceeds gas limit"));
        }
        if (sent.cost().compareTo(node.quantity("eth_getBalance", sent.sender(), "latest")) > 0) {
            return Optional.of(UNAFFORDABLE);
        }
        if (sent.nonce()
                < node.quantity("eth_getTransactionCount", sent.sender(), "latest")
                        .longValueExact()) {
            return Optional.of(RpcAnswer.error(-32001, "Nonce too low"));
        }
        return waiting.stream().anyMatch(each -> each.nonce() == sent.nonce() && !sent.outbids(each))
                ? Optional.of(RpcAnswer.error(-32000, "Replacement transaction underpriced"))
                : Optional.empty();
    }

    private static RpcAnswer reworded(RpcAnswer answer) {
        JsonNode error = answer.body().path("error");
        if (error.path("code").asInt() == 3) {
            String data = error.path("data").asText();
            return RpcAnswer.of(Map.of("error", Map.of("code", 3, "message", "Execution reverted", "data", data)));
        }
        return error.path("message").asText().toLowerCase(Locale.ROOT).contains("insufficient funds")
                ? UNAFFORDABLE
                : answer;
    }
}
