package dev.kula.testnodes;

import com.fasterxml.jackson.databind.JsonNode;

/** A JSON-RPC call, with its HTTP {@code Authorization} header or else an empty string. */
public record RpcCall(String method, JsonNode params, String authorization) {}
