package dev.kula.chain.evm;

import dev.kula.chain.ChainException;
import java.util.Arrays;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A node answered with a JSON-RPC error. */
final class RpcErrorException extends ChainException {
    private static final Pattern BLOCKS = Pattern.compile("\\b([1-9][0-9]{0,8}) blocks?\\b");

    private final String reason;
    private final String data;

    RpcErrorException(String subject, String method, @Nullable String reason) {
        this(subject, method, reason, null);
    }

    RpcErrorException(String subject, String method, @Nullable String reason, @Nullable String data) {
        super(subject + " refused " + method + ": " + printable(reason));
        this.reason = printable(reason).toLowerCase(Locale.ROOT);
        this.data = data == null ? "" : data;
    }

    /** The error's data as the node sent it, which holds the bytes of a revert. It is not safe to print. */
    String data() {
        return data;
    }

    /**
     * Whether the error contains one of these phrases. Nodes have no common error codes, so the text is all there is to
     * match.
     */
    boolean mentions(String... phrases) {
        return Arrays.stream(phrases).anyMatch(reason::contains);
    }

    /** Whether a log query was refused for blocks that the node no longer keeps, in geth's, reth's or Erigon's words. */
    boolean isForPrunedLogs() {
        return mentions("pruned", "pruning", "failed to get logs for block #0 ");
    }

    /** The limit that the refusal of a log query states, as in "up to a 10 block range". */
    OptionalLong statedBlocks() {
        Matcher stated = BLOCKS.matcher(reason.replace(",", ""));
        return stated.find() ? OptionalLong.of(Long.parseLong(stated.group(1))) : OptionalLong.empty();
    }

    /** Makes a node's text safe to log. It can carry a token's revert string, or echo a whole transaction. */
    private static String printable(@Nullable String text) {
        String plain = String.valueOf(text)
                .replaceAll("(0x)?[0-9a-fA-F]{64,}", "0x...")
                .replaceAll("[^ -~]", "?");
        return plain.substring(0, Math.min(plain.length(), 200));
    }
}
