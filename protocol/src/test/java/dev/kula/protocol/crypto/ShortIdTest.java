package dev.kula.protocol.crypto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShortIdTest {
    private static final Bytes32 FIRST = Bytes32.parse("0xdd791d9d" + "a".repeat(52) + "1234");
    private static final Bytes32 SECOND = Bytes32.parse("0xdd791d9d" + "b".repeat(52) + "5678");

    @ParameterizedTest
    @ValueSource(strings = {"0xdd791d9da", " DD791D9DA ", "0Xdd791d9da...", "0xdd791d9d\u20261234"})
    void itIsReadAsItIsPrintedOrPasted(String text) {
        assertThat(ShortId.parse(text, 8).among(List.of(SECOND, FIRST, FIRST))).contains(FIRST);
    }

    @Test
    void anAmbiguousOneListsItsCandidates() {
        assertThatThrownBy(() -> ShortId.parse(FIRST.brief(), 8).among(List.of(FIRST, SECOND)))
                .hasMessageContainingAll("ambiguous", FIRST.toString(), SECOND.toString());
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "0x", "0xdd791d9", "0xdd791d9g", "0xdd791d9d/../x"})
    void anythingElseIsNoId(String text) {
        assertThatThrownBy(() -> ShortId.parse(text, 8)).hasMessageContaining("is no id");
    }
}
