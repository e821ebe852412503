package dev.kula.protocol.crypto;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.web3j.crypto.ECDSASignature;
import org.web3j.crypto.Keys;
import org.web3j.crypto.Sign;
import org.web3j.utils.Numeric;

/** A secp256k1 signature as wallets write it: 65 bytes, r then s then v. */
public record Signature(@JsonValue String hex) {
    private static final int LENGTH = 65;

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public Signature {
        hex = Hex.format(Hex.parse(hex, LENGTH, "a signature"));
    }

    static Signature of(Sign.SignatureData parts) {
        return new Signature(Hex.format(ByteBuffer.allocate(LENGTH)
                .put(parts.getR())
                .put(parts.getS())
                .put(parts.getV())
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
        try {
            BigInteger key = Sign.recoverFromSignature(recoveryId, parts, digest.toArray());
            return key != null && Arrays.equals(Keys.getAddress(Numeric.toBytesPadded(key, 64)), signer.toArray());
        } catch (IllegalArgumentException | ArithmeticException notOnTheCurve) {
            return false;
        }
    }
}
