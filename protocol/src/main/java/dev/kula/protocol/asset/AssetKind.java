package dev.kula.protocol.asset;

/** The standards that a lock can hold. */
public enum AssetKind {
    NATIVE(0),
    ERC20(1),
    ERC721(2),
    ERC1155(3);

    private final int code;

    AssetKind(int code) {
        this.code = code;
    }

    /** The number by which the contract knows this kind. */
    public int code() {
        return code;
    }

    public boolean hasTokenId() {
        return this == ERC721 || this == ERC1155;
    }
}
