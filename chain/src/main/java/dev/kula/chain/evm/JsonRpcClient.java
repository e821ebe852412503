package dev.kula.chain.evm;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.concurrent.Executors;
import org.web3j.protocol.ObjectMapperFactory;
import org.web3j.protocol.Web3j;
import org.web3j.protocol.core.Request;
import org.web3j.protocol.core.Response;

/** Sends web3j's requests to one node, and validates its answers. */
final class JsonRpcClient {
    private static final ObjectMapper WEB3J_JSON = ObjectMapperFactory.getObjectMapper();
    /**
     * This client only builds requests. It has no connection, and its scheduler is only for filters, so it never starts
     * a thread.
     */
    static final Web3j REQUESTS = Web3j.build(null, 0, Executors.newScheduledThreadPool(0));

    private final HttpTransport transport;
    private final String subject;

    /** {@code subject} is what an error calls the node or its chain. */
    JsonRpcClient(HttpTransport transport, String subject) {
        this.transport = transport;
        this.subject = subject;
    }

    <R extends Response<?>> R send(Request<?, R> request) throws NodeFailureException {
        try {
            byte[] call = WEB3J_JSON.writeValueAsBytes(request);
            JsonNode answer = transport.post(call, request.getMethod().equals("eth_sendRawTransaction"));
            ObjectNode checked = WEB3J_JSON.createObjectNode().set("result", resultOf(request, answer));
            return WEB3J_JSON.readValue(WEB3J_JSON.writeValueAsBytes(checked), request.getResponseType());
        } catch (NodeFailureException failure) {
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
                    subject,
                    method,
                    transport.withoutKeys(message),
                    data.isContainerNode() ? data.toString() : data.asText(""));
        }
        JsonNode result = answer.path("result");
        if (answer.hasNonNull("result")) {
            RpcResponseValidator.check(request, result);
        } else if (!result.isNull() || !method.equals("eth_getTransactionReceipt")) {
            throw new RpcErrorException(subject, method, "it has no result");
        }
        return result;
    }

    @Override
    public String toString() {
        return transport.toString();
    }
}
