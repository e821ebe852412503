package dev.kula.testnodes;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigInteger;
import org.web3j.crypto.Hash;
import org.web3j.utils.Numeric;

/**
 * A chain of the OP Stack. Its pool adds a fee for Ethereum's data to a transaction's cost, as op-geth's
 * core/txpool/rollup.go does. The fee follows GasPriceOracle.sol since Fjord, for bytes that do not compress. It is
 * checked against the balance, and never taken from it.
 */
public final class OpStackNodeProfile implements NodeProfile {
    private static final String ORACLE = "0x420000000000000000000000000000000000000F";
    private static final String GET_FEE = selector("getL1Fee(bytes)");
    private static final String GET_UPPER_BOUND = selector("getL1FeeUpperBound(uint256)");
    private static final int SIGNATURE_BYTES = 68;

    private final BigInteger weiPerByte;
    private final GethNodeProfile geth = new GethNodeProfile(sent -> sent.cost().add(fee(sent.size())));

    /** A byte costs 16 gas on Ethereum, at 100 gwei. */
    public OpStackNodeProfile() {
        this(BigInteger.valueOf(1_600_000_000_000L));
    }

    public OpStackNodeProfile(BigInteger weiPerByte) {
        this.weiPerByte = weiPerByte;
    }

    private static String selector(String signature) {
        return Hash.sha3String(signature).substring(0, 10);
    }

    @Override
    public RpcAnswer answer(RpcCall call, UpstreamNode node) {
        JsonNode first = call.params().path(0);
        if (call.method().equals("eth_getCode") && first.asText().equalsIgnoreCase(ORACLE)) {
            // Any code will do, since calls to it never reach anvil.
            return RpcAnswer.result("0xfe");
        }
        if (!call.method().equals("eth_call") || !first.path("to").asText().equalsIgnoreCase(ORACLE)) {
            return geth.answer(call, node);
        }
        String data = first.path(first.has("input") ? "input" : "data").asText();
        if (data.startsWith(GET_FEE)) {
            return word(fee(argument(data, 1) + SIGNATURE_BYTES));
        }
        if (data.startsWith(GET_UPPER_BOUND)) {
            long size = argument(data, 0) + SIGNATURE_BYTES;
            return word(fee(size + size / 255 + 16));
        }
        return RpcAnswer.error(3, "execution reverted");
    }

    private BigInteger fee(long compressedBytes) {
        long microbytes = Math.max(100_000_000, 836_500 * compressedBytes - 42_585_600);
        return weiPerByte.multiply(BigInteger.valueOf(microbytes)).divide(BigInteger.valueOf(1_000_000));
    }

    private static long argument(String data, int word) {
        return Long.parseLong(data.substring(10 + 64 * word, 10 + 64 * (word + 1)), 16);
    }

    private static RpcAnswer word(BigInteger value) {
        return RpcAnswer.result(Numeric.toHexStringWithPrefixZeroPadded(value, 64));
    }
}
