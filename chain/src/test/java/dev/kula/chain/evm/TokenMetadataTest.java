package dev.kula.chain.evm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Bytes32;
import java.math.BigInteger;
import org.junit.jupiter.api.Test;

class TokenMetadataTest {
    private static final Bytes32 MKR = Bytes32.parse("0x4d4b52" + "00".repeat(29));

    @Test
    void aSymbolIsAStringOrPaddedBytes() {
        assertThat(TokenMetadata.text(MKR.toArray())).isEqualTo("MKR");
        assertThat(TokenMetadata.text(new AbiEncoder().add(32).add(3).add(MKR).toArray()))
                .isEqualTo("MKR");
    }

    @Test
    void anAnswerThatIsShorterThanItClaimsIsNoSymbol() {
        assertThat(TokenMetadata.text(new byte[0])).isEmpty();
        assertThat(TokenMetadata.text(new AbiEncoder().add(32).add(33).add(MKR).toArray()))
                .isEmpty();
        assertThat(TokenMetadata.text(
                        new AbiEncoder().add(32).add(BigInteger.TWO.pow(255)).toArray()))
                .isEmpty();
    }
}
