package dev.kula.chain.evm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.lock.JointLock;
import java.util.Arrays;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Data that the contract never logs, but that a faulty node could send. */
class JointLockDecoderTest {
    /** The words of a lock of 100 units of an ERC-20, with one crossing recipient. */
    private final long[] words = {32, 7, 192, 9, 1000, 2000, 448, 1, 0xa, 0xb, 1, 0xc, 0, 100, 3, 1, 0xb};

    private Optional<JointLock> decode(long... data) {
        var encoder = new AbiEncoder();
        Arrays.stream(data).forEach(encoder::add);
        return JointLockDecoder.decode(new ChainId(1), Address.ZERO, encoder.toArray());
    }

    @Test
    void soundDataDecodesAndNoPartOfItDoes() {
        assertThat(decode(words).orElseThrow().legs().getFirst().amount().units())
                .isEqualTo(100);
        for (int length = 0; length < words.length; length++) {
            long[] part = Arrays.copyOf(words, length);
            assertThatThrownBy(() -> decode(part)).isInstanceOf(RuntimeException.class);
        }
    }

    @ParameterizedTest
    @CsvSource({"7, 2000000000", "7, 65", "15, 2000000000", "15, 17"})
    void aCountAboveTheContractsLimitIsRefusedBeforeAnythingIsRead(int index, long count) {
        words[index] = count;

        assertThatThrownBy(() -> decode(words)).hasMessageContaining("more than the contract takes");
    }

    @ParameterizedTest
    @CsvSource({"4", "5"})
    void aTimeThatNoPlanHasIsSkipped(int index) {
        words[index] = Long.MAX_VALUE;

        assertThat(decode(words)).isEmpty();
    }
}
