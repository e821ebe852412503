package dev.kula.protocol.crypto;

import fr.acinq.secp256k1.Secp256k1;
import fr.acinq.secp256k1.Secp256k1Exception;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import org.web3j.crypto.ECDSASignature;
import org.web3j.crypto.ECKeyPair;
import org.web3j.crypto.Sign;
import org.web3j.utils.Numeric;

/** Signs and recovers keys on secp256k1. Both libraries give the same bytes: r, then a low s, with RFC 6979's nonce. */
enum EcdsaBackend {
    /** Bitcoin Core's libsecp256k1: several times faster, and packaged here for Linux only. */
    NATIVE,
    JAVA;

    static final EcdsaBackend FASTEST = isNativeLoaded() ? NATIVE : JAVA;

    private static boolean isNativeLoaded() {
        try {
            Secp256k1.get();
            return true;
        } catch (RuntimeException | LinkageError otherPlatform) {
            return false;
        }
    }

    /** The 64 bytes of r and s. */
    byte[] sign(ECKeyPair keys, Bytes32 digest) {
        if (this == NATIVE) {
            return Secp256k1.get().sign(digest.toArray(), Numeric.toBytesPadded(keys.getPrivateKey(), 32), null);
        }
        ECDSASignature parts = keys.sign(digest.toArray());
        return ByteBuffer.allocate(64)
                .put(Numeric.toBytesPadded(parts.r, 32))
                .put(Numeric.toBytesPadded(parts.s, 32))
                .array();
    }

    /** Recovers the 64-byte public key from r and s, or returns empty if they belong to no key. */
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
                    // web3j answers 0 for the point at infinity, which is nobody's key.
                    .filter(key -> key.signum() > 0)
                    .map(key -> Numeric.toBytesPadded(key, 64));
        } catch (Secp256k1Exception | IllegalArgumentException | ArithmeticException notOnTheCurve) {
            return Optional.empty();
        }
    }
}
