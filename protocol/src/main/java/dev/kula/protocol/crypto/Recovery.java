package dev.kula.protocol.crypto;

import fr.acinq.secp256k1.Secp256k1;
import fr.acinq.secp256k1.Secp256k1Exception;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Optional;
import org.web3j.crypto.ECDSASignature;
import org.web3j.crypto.Sign;
import org.web3j.utils.Numeric;

/** Finds the public key behind a signature, which is most of the cost of taking in an offer. */
enum Recovery {
    /** Bitcoin Core's libsecp256k1: several times faster, and packaged here for Linux only. */
    NATIVE,
    JAVA;

    static final Recovery FASTEST = isNativeLoaded() ? NATIVE : JAVA;

    private static boolean isNativeLoaded() {
        try {
            Secp256k1.get();
            return true;
        } catch (RuntimeException | LinkageError otherPlatform) {
            return false;
        }
    }

    /** The key's 64 bytes, from the 64 of r and s; empty if they belong to no key. */
    Optional<byte[]> publicKey(byte[] signature, int recoveryId, Bytes32 digest) {
        try {
            if (this == NATIVE) {
                return Optional.of(Arrays.copyOfRange(
                        Secp256k1.get().ecdsaRecover(signature, digest.toArray(), recoveryId), 1, 65));
            }
            var parts = new ECDSASignature(new BigInteger(1, signature, 0, 32), new BigInteger(1, signature, 32, 32));
            return Optional.ofNullable(
                            parts.r.compareTo(Sign.CURVE_PARAMS.getN()) < 0
                                    ? Sign.recoverFromSignature(recoveryId, parts, digest.toArray())
                                    : null)
                    .map(key -> Numeric.toBytesPadded(key, 64));
        } catch (Secp256k1Exception | IllegalArgumentException | ArithmeticException notOnTheCurve) {
            return Optional.empty();
        }
    }
}
