package dev.kula.chain.evm;

import dev.kula.contracts.Htlc;
import dev.kula.contracts.JointHtlc;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.JointLock;
import java.lang.reflect.Field;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.web3j.abi.CustomErrorEncoder;
import org.web3j.abi.datatypes.CustomError;
import org.web3j.crypto.Hash;
import org.web3j.utils.Numeric;

/** Decodes the data of a revert into a readable reason. */
final class RevertReasonDecoder {
    private static final int SELECTOR_LENGTH = 10;
    private static final int LONGEST_TEXT = 200;
    private static final Pattern BYTES = Pattern.compile("0x\\p{XDigit}{8,}");

    /** The contracts' errors, and those of ERC-6093 that a lock can meet, by selector. */
    private static final Map<String, String> NAMES = names(
            "Panic(uint256)",
            "ERC20InsufficientBalance(address,uint256,uint256)",
            "ERC20InsufficientAllowance(address,uint256,uint256)",
            "ERC721IncorrectOwner(address,uint256,address)",
            "ERC721InsufficientApproval(address,uint256)",
            "ERC721NonexistentToken(uint256)",
            "ERC1155InsufficientBalance(address,uint256,uint256,uint256)",
            "EnforcedPause()");

    private static final Set<String> SENDERS_FAULTS = Set.of(
            JointHtlc.BADSIGNATURE_ERROR.getName(),
            JointHtlc.NOFUNDS_ERROR.getName(),
            JointHtlc.NOAPPROVAL_ERROR.getName());

    private RevertReasonDecoder() {}

    /** The custom error's name, or the text of a {@code require}, or else the node's own message. */
    static String of(RpcErrorException refusal) {
        return dataOf(refusal).flatMap(RevertReasonDecoder::decode).orElse(String.valueOf(refusal.getMessage()));
    }

    /** Whether the node ran the call and saw it fail, and was not merely unwilling. */
    static boolean isRevert(RpcErrorException refusal) {
        return refusal.mentions("revert", "out of gas", "outofgas")
                || dataOf(refusal).flatMap(RevertReasonDecoder::decode).isPresent();
    }

    /**
     * The sender whom the JointHtlc blames, in the last word of its error. The contract passes on no token's error, so a
     * token cannot blame anyone.
     */
    static Optional<Address> senderAtFault(RpcErrorException refusal, JointLock lock) {
        return dataOf(refusal)
                .filter(data -> decode(data).filter(SENDERS_FAULTS::contains).isPresent())
                .flatMap(data -> lock.senders().stream()
                        .filter(sender ->
                                data.endsWith(PagedLogSearch.topic(sender).substring(2)))
                        .findFirst());
    }

    private static Optional<String> dataOf(RpcErrorException refusal) {
        return BYTES.matcher(refusal.data())
                .results()
                .findFirst()
                .map(bytes -> bytes.group().toLowerCase(Locale.ROOT));
    }

    private static Optional<String> decode(String data) {
        String selector = data.substring(0, SELECTOR_LENGTH);
        // After the selector come an offset and a length, and then the text.
        int textAt = SELECTOR_LENGTH + 4 * Bytes32.LENGTH;
        if (!selector.equals(selector("Error(string)")) || data.length() <= textAt) {
            return Optional.ofNullable(NAMES.get(selector));
        }
        String hex = data.substring(textAt, Math.min(data.length(), textAt + 2 * LONGEST_TEXT));
        String text = new String(Numeric.hexStringToByteArray(hex), StandardCharsets.US_ASCII);
        return Optional.of('"' + text.replace("\0", "").replaceAll("[^ -~]", "?") + '"');
    }

    private static Map<String, String> names(String... signatures) {
        Map<String, String> names = new HashMap<>();
        for (String signature : signatures) {
            names.put(selector(signature), signature.substring(0, signature.indexOf('(')));
        }
        // The bindings hold one constant for each error of a contract.
        for (Field constant : Stream.of(Htlc.class, JointHtlc.class)
                .flatMap(type -> Stream.of(type.getFields()))
                .toList()) {
            try {
                if (constant.get(null) instanceof CustomError error) {
                    names.put(CustomErrorEncoder.encode(error).substring(0, SELECTOR_LENGTH), error.getName());
                }
            } catch (IllegalAccessException e) {
                throw new LinkageError(e.getMessage(), e);
            }
        }
        return Map.copyOf(names);
    }

    private static String selector(String signature) {
        return Hash.sha3String(signature).substring(0, SELECTOR_LENGTH);
    }
}
