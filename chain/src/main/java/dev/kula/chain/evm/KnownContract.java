package dev.kula.chain.evm;

import dev.kula.contracts.Htlc;
import dev.kula.contracts.JointHtlc;
import dev.kula.protocol.crypto.Bytes32;
import java.util.Set;
import org.web3j.utils.Numeric;

/**
 * Kula's contracts, with the code hash of every version that it has released, which is the same on every chain. A changed
 * contract adds its own, and cannot be deployed until it has.
 */
public enum KnownContract {
    HTLC("Htlc"),
    JOINT_HTLC("JointHtlc");

    private final String title;

    KnownContract(String title) {
        this.title = title;
    }

    public boolean hasCodeHash(Bytes32 hash) {
        Set<String> known = switch (this) {
            case HTLC -> Set.of("0xf385d5944eeea3b018a4392a59d400fe31c9753380cbcb448e731f946a52813a");
            case JOINT_HTLC -> Set.of("0xe320e8b1b0d2ae9ab41aa214294f301023a9a43130d1adbec8c61ad24d064fa9");
        };
        return known.contains(hash.toString());
    }

    String creationCode() {
        return Numeric.prependHexPrefix(this == HTLC ? Htlc.BINARY : JointHtlc.BINARY);
    }

    @Override
    public String toString() {
        return title;
    }
}
