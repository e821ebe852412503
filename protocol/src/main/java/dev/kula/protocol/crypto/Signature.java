package dev.kula.protocol.crypto;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Locale;
import org.web3j.crypto.ECDSASignature;

/** A secp256k1 signature as wallets write it: 65 bytes, r then s then v. */
public record Signature(@JsonValue String hex) {
    private static final int LENGTH = 65;

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public Signature {
        Hex.parse(hex, LENGTH, "a signature");
        hex = hex.toLowerCase(Locale.ROOT);
    }

    static Signature of(byte[] parts, int recoveryId) {
        return new Signature(Hex.format(ByteBuffer.allocate(LENGTH)
                .put(parts)
                .put((byte) (27 + recoveryId))
                .array()));
    }

    public byte[] toArray() {
        return Hex.parse(hex, LENGTH, "a signature");
    }

    /**
     * Whether this is the signer's signature. Only the form that the contract accepts counts: a low s, and a v of 27 or
     * 28.
     */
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
        return EcdsaBackend.FASTEST
                .publicKey(Arrays.copyOf(bytes, 64), recoveryId, digest)
                .filter(key -> Arrays.equals(Bytes32.keccak256(key).toArray(), 12, 32, signer.toArray(), 0, 20))
                .isPresent();
    }
}
