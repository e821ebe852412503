package dev.kula.formats.market;

/** What sort of token an asset is, and the id of the chain that the demo puts it on. */
public record TokenKindAndChain(Kind kind, long chain) {
    static final long DEFAULT_CHAIN = 31337;
    static final TokenKindAndChain DEFAULT = new TokenKindAndChain(Kind.ERC20, DEFAULT_CHAIN);

    /** The token standards, named as in a market file but for case. */
    public enum Kind {
        NATIVE,
        ERC20,
        ERC721,
        ERC1155
    }
}
