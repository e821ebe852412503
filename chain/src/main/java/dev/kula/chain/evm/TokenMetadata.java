package dev.kula.chain.evm;

import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/**
 * What a token's contract says of itself.
 *
 * @param symbol any text that the contract chose, or empty if it has none
 * @param decimals 0 for ERC-721 and ERC-1155
 */
public record TokenMetadata(AssetKind kind, String symbol, int decimals) {
    private static final int WORD = Bytes32.LENGTH;
    private static final int MOST_DECIMALS = 77;
    private static final int LONGEST_SYMBOL = 64;
    private static final long ERC721_INTERFACE = 0x80ac58cdL;
    private static final long ERC1155_INTERFACE = 0xd9b67a26L;
    /** ERC-165 has every contract deny this one, which exposes a contract that says yes to everything. */
    private static final long NO_INTERFACE = 0xffffffffL;

    /** Empty unless the address holds an ERC-721, an ERC-1155, or an ERC-20 that states its decimals. */
    public static Optional<TokenMetadata> read(NodeProbe node, Address contract) {
        String symbol = text(node.callContract(contract, TokenContractCalls.encode("symbol()", new AbiEncoder())));
        if (!supports(node, contract, NO_INTERFACE)) {
            if (supports(node, contract, ERC721_INTERFACE)) {
                return Optional.of(new TokenMetadata(AssetKind.ERC721, symbol, 0));
            }
            if (supports(node, contract, ERC1155_INTERFACE)) {
                return Optional.of(new TokenMetadata(AssetKind.ERC1155, symbol, 0));
            }
        }
        // A price feed has decimals too, but no balances.
        return word(node.callContract(contract, TokenContractCalls.balanceOf(contract)), 0)
                .flatMap(balance ->
                        word(node.callContract(contract, TokenContractCalls.encode("decimals()", new AbiEncoder())), 0))
                .filter(decimals -> decimals.compareTo(BigInteger.valueOf(MOST_DECIMALS)) <= 0)
                .map(decimals -> new TokenMetadata(AssetKind.ERC20, symbol, decimals.intValueExact()));
    }

    private static boolean supports(NodeProbe node, Address contract, long id) {
        var argument = new AbiEncoder().add(BigInteger.valueOf(id).shiftLeft((WORD - Integer.BYTES) * Byte.SIZE));
        return word(node.callContract(contract, TokenContractCalls.encode("supportsInterface(bytes4)", argument)), 0)
                .filter(BigInteger.ONE::equals)
                .isPresent();
    }

    private static Optional<BigInteger> word(byte[] answer, int index) {
        return answer.length < (index + 1) * WORD
                ? Optional.empty()
                : Optional.of(new BigInteger(1, answer, index * WORD, WORD));
    }

    /** Early tokens such as MKR return a {@code bytes32} padded with zeros, and the rest a {@code string}. */
    static String text(byte[] answer) {
        if (answer.length == WORD) {
            return new String(answer, StandardCharsets.UTF_8).replaceFirst("\\x00+$", "");
        }
        return word(answer, 1)
                .filter(length ->
                        length.compareTo(BigInteger.valueOf(Math.min(LONGEST_SYMBOL, answer.length - 2 * WORD))) <= 0)
                .map(length -> new String(answer, 2 * WORD, length.intValueExact(), StandardCharsets.UTF_8))
                .orElse("");
    }
}
