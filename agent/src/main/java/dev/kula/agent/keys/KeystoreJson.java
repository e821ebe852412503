package dev.kula.agent.keys;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.math.BigDecimal;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** One object in a keystore's JSON. Field names are matched in any case, since some wallets write "Crypto". */
record KeystoreJson(JsonNode node) {
    static KeystoreJson parse(String json) {
        try {
            return new KeystoreJson(new ObjectMapper().readTree(json));
        } catch (JsonProcessingException malformed) {
            // Jackson's message would quote the file, which may hold a bare key.
            throw new UnreadableKeyException("this is not a v3 keystore: it is not JSON");
        }
    }

    Optional<JsonNode> find(String name) {
        return node.properties().stream()
                .filter(field -> field.getKey().equalsIgnoreCase(name)
                        && !field.getValue().isNull())
                .map(Map.Entry::getValue)
                .findFirst();
    }

    KeystoreJson object(String name) {
        return new KeystoreJson(require(name));
    }

    /** A version or the name of an algorithm, which is safe to show in a message. */
    String word(String name) {
        String word = require(name).asText().strip().toLowerCase(Locale.ROOT);
        if (!word.matches("[\\w.-]{1,24}")) {
            throw malformed(name, "a short name");
        }
        return word;
    }

    int positive(String name) {
        try {
            int number = new BigDecimal(require(name).asText().strip()).intValueExact();
            if (number > 0) {
                return number;
            }
        } catch (NumberFormatException | ArithmeticException notAnInt) {
            // It is reported below, as zero is.
        }
        throw malformed(name, "a whole number from 1 to 2^31-1");
    }

    byte[] bytes(String name) {
        try {
            return HexFormat.of().parseHex(require(name).asText().replaceFirst("^0x", ""));
        } catch (IllegalArgumentException notHex) {
            throw malformed(name, "hexadecimal");
        }
    }

    private JsonNode require(String name) {
        return find(name)
                .orElseThrow(() -> new UnreadableKeyException("this is not a v3 keystore: it has no \"" + name + "\""));
    }

    static UnreadableKeyException malformed(String name, String expected) {
        return new UnreadableKeyException("this keystore is damaged: its \"" + name + "\" is not " + expected);
    }

    static UnreadableKeyException unsupported(String what, String supported) {
        return new UnreadableKeyException("this keystore's " + what + " is not supported; Kula reads " + supported);
    }
}
