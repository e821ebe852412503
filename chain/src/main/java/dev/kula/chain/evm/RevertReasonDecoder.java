package dev.kula.chain.evm;

import dev.kula.contracts.Htlc;
import dev.kula.protocol.crypto.Bytes32;
import java.lang.reflect.Field;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.web3j.abi.CustomErrorEncoder;
import org.web3j.abi.datatypes.CustomError;
import org.web3j.crypto.Hash;
import org.web3j.utils.Numeric;

/** Decodes the data of a revert into a readable reason. */
final class RevertReasonDecoder {
    private static final int SELECTOR_LENGTH = 10;
    private static final int LONGEST_TEXT = 200;
    private static final Pattern BYTES = Pattern.compile("0x\\p{XDigit}{8,}");

    /** The Htlc's errors, and those of ERC-6093 that a lock can meet, by selector. */
    private static final Map<String, String> NAMES = names(
            "Panic(uint256)",
            "ERC20InsufficientBalance(address,uint256,uint256)",
            "ERC20InsufficientAllowance(address,uint256,uint256)",
            "ERC721IncorrectOwner(address,uint256,address)",
            "ERC721InsufficientApproval(address,uint256)",
            "ERC721NonexistentToken(uint256)",
            "ERC1155InsufficientBalance(address,uint256,uint256,uint256)",
            "EnforcedPause()");

    private RevertReasonDecoder() {}

    /** The custom error's name, or the text of a {@code require}, or else the node's own message. */
    static String of(RpcErrorException refusal) {
        Matcher bytes = BYTES.matcher(refusal.data());
        return (bytes.find() ? decode(bytes.group().toLowerCase(Locale.ROOT)) : Optional.<String>empty())
                .orElse(String.valueOf(refusal.getMessage()));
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
        // The bindings hold one constant for each error of the contract.
        for (Field constant : Htlc.class.getFields()) {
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
