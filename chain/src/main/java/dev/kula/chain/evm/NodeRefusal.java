package dev.kula.chain.evm;

import dev.kula.chain.ChainException;
import dev.kula.protocol.asset.ChainId;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A node answered with an error of its own. */
final class NodeRefusal extends ChainException {
    private final String reason;

    NodeRefusal(ChainId chain, String method, @Nullable String reason) {
        super(chain + " refused " + method + ": " + printable(reason));
        this.reason = printable(reason).toLowerCase(Locale.ROOT);
    }

    /** Nodes share no error codes, only these phrases. */
    boolean mentions(String... phrases) {
        return Arrays.stream(phrases).anyMatch(reason::contains);
    }

    /** A node's text can carry a token's revert string, or echo a whole transaction. */
    private static String printable(@Nullable String text) {
        String plain = String.valueOf(text)
                .replaceAll("(0x)?[0-9a-fA-F]{64,}", "0x...")
                .replaceAll("[^ -~]", "?");
        return plain.substring(0, Math.min(plain.length(), 200));
    }
}
