package dev.kula.protocol.crypto;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.web3j.crypto.ECDSASignature;
import org.web3j.crypto.Keys;
import org.web3j.utils.Numeric;

/** A secp256k1 signature as wallets write it: 65 bytes, r then s then v. */
public record Signature(@JsonValue String hex) {
    private static final int LENGTH = 65;

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public Signature {
        hex = Hex.format(Hex.parse(hex, LENGTH, "a signature"));
    }

    static Signature of(ECDSASignature parts, int recoveryId) {
        return new Signature(Hex.format(ByteBuffer.allocate(LENGTH)
                .put(Numeric.toBytesPadded(parts.r, 32))
                .put(Numeric.toBytesPadded(parts.s, 32))
                .put((byte) (27 + recoveryId))
                .array()));
    }

    public byte[] toArray() {
        return Hex.parse(hex, LENGTH, "a signature");
    }

    /** Only the form that the contract takes counts: a low s, and a v of 27 or 28. */
    public boolean isBy(Address signer, Bytes32 digest) {
        byte[] bytes = toArray();
        var parts = new ECDSASignature(new BigInteger(1, bytes, 0, 32), new BigInteger(1, bytes, 32, 32));
        int recoveryId = bytes[64] - 27;
        if (recoveryId < 0
                || recoveryId > 1
                || parts.r.signum() == 0
                || parts.s.signum() == 0
                || !parts.isCanonical()) {
            return false;
        }
        return Recovery.FASTEST
                .publicKey(Arrays.copyOf(bytes, 64), recoveryId, digest)
                .filter(key -> Arrays.equals(Keys.getAddress(key), signer.toArray()))
                .isPresent();
    }
}
