package dev.kula.testnodes;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.protocol.json.Json;
import java.util.Map;

/** A JSON-RPC answer without its id, and the HTTP status and headers that carry it. */
public record RpcAnswer(int status, Map<String, String> headers, JsonNode body) {
    static RpcAnswer of(Object body) {
        return new RpcAnswer(200, Map.of(), Json.tree(body));
    }

    static RpcAnswer result(String value) {
        return of(Map.of("result", value));
    }

    public static RpcAnswer error(int code, String message) {
        return of(Map.of("error", Map.of("code", code, "message", message)));
    }

    RpcAnswer withHttp(int newStatus, Map<String, String> newHeaders) {
        return new RpcAnswer(newStatus, newHeaders, body);
    }
}
