package dev.kula.protocol.crypto;

import static dev.kula.protocol.SampleValues.id;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.web3j.crypto.ECKeyPair;
import org.web3j.crypto.Sign;
import org.web3j.utils.Numeric;

/** A coordinator on Linux and an agent on macOS must agree on every signature. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "libsecp256k1 is packaged for Linux only")
class EcdsaBackendTest {
    private static final BigInteger ORDER = Sign.CURVE_PARAMS.getN();

    private final Random random = new Random(1);

    @Test
    void theNativeLibraryIsTheOneInUse() {
        assertThat(EcdsaBackend.FASTEST).isEqualTo(EcdsaBackend.NATIVE);
    }

    @Test
    void bothLibrariesMakeTheSameSignatureAndRecoverTheSameKeys() {
        for (int i = 0; i < 40; i++) {
            // Short keys too, which need padding.
            var keys = ECKeyPair.create(new BigInteger(255 - 6 * i, random).add(BigInteger.ONE));
            Bytes32 digest = i == 0 ? Bytes32.parse("0x" + "f".repeat(64)) : Bytes32.random(random);
            byte[] signature = EcdsaBackend.NATIVE.sign(keys, digest);

            assertThat(signature).isEqualTo(EcdsaBackend.JAVA.sign(keys, digest));
            assertAgree(signature, digest);
        }
    }

    @Test
    void bothAnswerAlikeToNoiseAndToTheEdgesOfTheRange() {
        var values = new ArrayList<>(List.of(BigInteger.ONE, ORDER.shiftRight(1)));
        Stream.generate(() -> new BigInteger(254, random)).limit(3).forEach(values::add);
        for (BigInteger s : values) {
            Stream.concat(values.stream(), Stream.of(ORDER.subtract(BigInteger.ONE), ORDER, ORDER.add(BigInteger.TWO)))
                    .forEach(r -> assertAgree(bytes(r, s), id("digest")));
        }
    }

    @Test
    void neitherTakesThePointAtInfinityForAKey() {
        // With R the generator and s the digest, sR - zG is zero.
        byte[] signature = bytes(Sign.CURVE_PARAMS.getG().getAffineXCoord().toBigInteger(), BigInteger.TEN);
        Bytes32 digest = Bytes32.of(Numeric.toBytesPadded(BigInteger.TEN, 32));

        assertThat(EcdsaBackend.values())
                .allMatch(curve -> curve.publicKey(signature, 0, digest).isEmpty());
    }

    private static void assertAgree(byte[] signature, Bytes32 digest) {
        for (int recoveryId = 0; recoveryId < 2; recoveryId++) {
            assertThat(EcdsaBackend.NATIVE
                            .publicKey(signature, recoveryId, digest)
                            .map(Hex::format))
                    .isEqualTo(EcdsaBackend.JAVA
                            .publicKey(signature, recoveryId, digest)
                            .map(Hex::format));
        }
    }

    private static byte[] bytes(BigInteger r, BigInteger s) {
        return new AbiEncoder().add(r).add(s).toArray();
    }
}
