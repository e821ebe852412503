package dev.kula.chain.evm;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.web3j.protocol.core.DefaultBlockParameterName;
import org.web3j.protocol.core.Request;

/**
 * Validates a node's response on arrival. web3j decodes fields lazily, so a bad one would otherwise fail far from its
 * source.
 */
final class RpcResponseValidator {
    /** A limit on bytes does not bound memory: each two-byte {@code {}} becomes an object of about a hundred bytes. */
    private static final int MOST_TOKENS = 400_000;

    private static final ObjectMapper JSON = new ObjectMapper(JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(32)
                    .maxTokenCount(MOST_TOKENS)
                    .build())
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build());

    private static final Predicate<JsonNode> UINT256 = hex("{1,64}");
    /** A block number, nonce or amount of gas, which must fit a {@code long}. */
    private static final Predicate<JsonNode> COUNT = hex("{1,15}");

    private static final Predicate<JsonNode> TIME = hex("{1,10}");
    private static final Predicate<JsonNode> ADDRESS = hex("{40}");
    private static final Predicate<JsonNode> HASH = hex("{64}");
    private static final Predicate<JsonNode> BYTES =
            hex("*+").and(text -> text.asText().length() % 2 == 0);

    private RpcResponseValidator() {}

    private static Predicate<JsonNode> hex(String digits) {
        Pattern form = Pattern.compile("0x[0-9a-fA-F]" + digits);
        return value -> value.isTextual() && form.matcher(value.asText()).matches();
    }

    static JsonNode parse(byte[] body) throws NodeFailureException {
        try {
            JsonNode answer = JSON.readTree(body);
            if (answer.isObject()) {
                return answer;
            }
        } catch (StreamConstraintsException e) {
            throw new NodeFailureException(
                    NodeFailureException.Kind.TOO_LARGE, "sends JSON that is too large or too deep");
        } catch (IOException e) {
            throw notJsonRpc();
        }
        throw notJsonRpc();
    }

    private static NodeFailureException notJsonRpc() {
        return new NodeFailureException(NodeFailureException.Kind.MALFORMED, "sends an answer that is not JSON-RPC");
    }

    /** Requires each field that Kula reads from the result. */
    static void check(Request<?, ?> request, JsonNode result) throws NodeFailureException {
        boolean isSound = switch (request.getMethod()) {
            case "eth_chainId", "eth_getBalance", "eth_gasPrice", "eth_maxPriorityFeePerGas" -> UINT256.test(result);
            case "eth_blockNumber", "eth_getTransactionCount", "eth_estimateGas" -> COUNT.test(result);
            case "eth_call", "eth_getCode" -> BYTES.test(result);
            case "eth_getBlockByNumber" -> isBlock(result, request.getParams());
            case "eth_getLogs" -> isListOf(result, RpcResponseValidator::isLog);
            case "eth_getTransactionReceipt" -> isReceipt(result);
            case "eth_getTransactionByHash" -> ADDRESS.test(result.path("from"));
            default -> true;
        };
        if (!isSound) {
            throw malformed(request.getMethod());
        }
    }

    static NodeFailureException malformed(String method) {
        return new NodeFailureException(NodeFailureException.Kind.MALFORMED, "sends a malformed answer to " + method);
    }

    /** Fees are bid from the newest block's base fee. An old block may date from before EIP-1559, and have none. */
    private static boolean isBlock(JsonNode block, List<?> asked) {
        boolean isNewest = DefaultBlockParameterName.LATEST.getValue().equals(asked.getFirst());
        return COUNT.test(block.path("number"))
                && HASH.test(block.path("hash"))
                && TIME.test(block.path("timestamp"))
                && UINT256.test(block.path("gasLimit"))
                && (!isNewest || UINT256.test(block.path("baseFeePerGas")));
    }

    private static boolean isReceipt(JsonNode receipt) {
        return COUNT.test(receipt.path("blockNumber"))
                && COUNT.test(receipt.path("gasUsed"))
                && (!receipt.hasNonNull("status") || COUNT.test(receipt.path("status")))
                && isListOf(receipt.path("logs"), RpcResponseValidator::isLog);
    }

    private static boolean isLog(JsonNode log) {
        return ADDRESS.test(log.path("address"))
                && COUNT.test(log.path("blockNumber"))
                && HASH.test(log.path("transactionHash"))
                && BYTES.test(log.path("data"))
                && isListOf(log.path("topics"), HASH);
    }

    private static boolean isListOf(JsonNode list, Predicate<JsonNode> isMember) {
        return list.isArray() && list.valueStream().allMatch(isMember);
    }
}
