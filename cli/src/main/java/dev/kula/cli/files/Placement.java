package dev.kula.cli.files;

/** What sort of token an asset is, and the id of the chain that the demo puts it on. */
public record Placement(Kind kind, long chain) {
    static final long DEFAULT_CHAIN = 31337;
    static final Placement DEFAULT = new Placement(Kind.ERC20, DEFAULT_CHAIN);

    /** The token standards, named as in a market file but for case. */
    public enum Kind {
        NATIVE,
        ERC20,
        ERC721,
        ERC1155
    }
}
