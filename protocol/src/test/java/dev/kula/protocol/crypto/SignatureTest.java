package dev.kula.protocol.crypto;

import static dev.kula.protocol.SampleValues.id;
import static dev.kula.protocol.SampleValues.key;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.web3j.crypto.Sign;

class SignatureTest {
    private final Signature signature = key("A").sign(id("digest"));

    @Test
    void itHoldsForItsSignerAndDigestAlone() {
        assertThat(signature.isBy(key("A").address(), id("digest"))).isTrue();
        assertThat(signature.isBy(key("B").address(), id("digest"))).isFalse();
        assertThat(signature.isBy(key("A").address(), id("other"))).isFalse();
    }

    @Test
    void itsTwinWithAHighSIsRefusedAsTheContractWould() {
        byte[] bytes = signature.toArray();
        BigInteger high = Sign.CURVE_PARAMS.getN().subtract(new BigInteger(1, bytes, 32, 32));
        var twin = new Signature(signature.hex().substring(0, 66) + "%064x%02x".formatted(high, 55 - bytes[64]));

        assertThat(twin.isBy(key("A").address(), id("digest"))).isFalse();
    }

    @Test
    void noiseIsRefusedAndNeverThrows() {
        Random random = new Random(1);
        for (int i = 0; i < 100; i++) {
            String r =
                    i == 0 ? "f".repeat(64) : Bytes32.random(random).toString().substring(2);
            var noise = new Signature("0x" + r + "%064x".formatted(i) + "1b");
            assertThat(noise.isBy(Address.ZERO, id("digest"))).isFalse();
        }
    }

    @Test
    void anAddressPrintsInEip55FormAndAWrongChecksumIsATypo() {
        String example = "0xfB6916095ca1df60bB79Ce92cE3Ea74c37c5d359";

        assertThat(Address.parse(example.toLowerCase(Locale.ROOT))).hasToString(example);
        assertThatThrownBy(() -> Address.parse(example.replace("fB", "fb"))).hasMessageContaining("checksum");
    }
}
