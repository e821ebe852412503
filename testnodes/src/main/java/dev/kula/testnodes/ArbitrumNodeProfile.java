package dev.kula.testnodes;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.web3j.utils.Numeric;

/**
 * Arbitrum Nitro, a fork of geth that charges for a transaction's bytes in gas: {@code GasChargingHook} in its
 * arbos/tx_processor.go. Nitro compresses the bytes first, and this profile does not.
 */
public final class ArbitrumNodeProfile implements NodeProfile {
    /** A byte costs 16 gas on Ethereum, whose gas is taken to cost a hundred times Arbitrum's. */
    private static final long GAS_A_BYTE = 1600;

    private final GethNodeProfile geth = new GethNodeProfile();
    private final Map<String, BooleanSupplier> isShortOfGas = new ConcurrentHashMap<>();

    /**
     * The transactions that were mined here, but would have run out of gas on Arbitrum. A proxy cannot lower a signed
     * transaction's gas limit, so on anvil each can spend the gas that should have paid for its bytes.
     */
    public List<String> shortOfGas() {
        return isShortOfGas.entrySet().stream()
                .filter(each -> each.getValue().getAsBoolean())
                .map(Map.Entry::getKey)
                .toList();
    }

    @Override
    public RpcAnswer answer(RpcCall call, UpstreamNode node) {
        return switch (call.method()) {
            case "eth_sendRawTransaction" -> send(call, node);
            case "eth_estimateGas" -> estimate(call, node);
            default -> geth.answer(call, node);
        };
    }

    private RpcAnswer send(RpcCall call, UpstreamNode node) {
        var sent = PoolTransaction.decode(call.params().path(0).asText());
        long left = sent.gas() - GAS_A_BYTE * sent.size();
        if (left < sent.intrinsicGas()) {
            return RpcAnswer.error(-32000, "intrinsic gas too low");
        }
        isShortOfGas.put(sent.hash(), () -> {
            JsonNode used = node.ask("eth_getTransactionReceipt", sent.hash()).path("gasUsed");
            return used.isTextual() && Long.decode(used.asText()) > left;
        });
        return geth.answer(call, node);
    }

    /** An estimate pads the price of the bytes by a tenth, in case it rises. */
    private RpcAnswer estimate(RpcCall call, UpstreamNode node) {
        RpcAnswer answer = geth.answer(call, node);
        if (!answer.body().hasNonNull("result")) {
            return answer;
        }
        JsonNode transaction = call.params().path(0);
        String data =
                transaction.path(transaction.has("input") ? "input" : "data").asText();
        int bytes =
                PoolTransaction.ENVELOPE_BYTES + Numeric.cleanHexPrefix(data).length() / 2;
        BigInteger execution = Numeric.toBigInt(answer.body().path("result").asText());
        return RpcAnswer.result(
                Numeric.encodeQuantity(execution.add(BigInteger.valueOf(GAS_A_BYTE * bytes * 11 / 10))));
    }
}
