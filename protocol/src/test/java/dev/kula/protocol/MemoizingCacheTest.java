package dev.kula.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MemoizingCacheTest {
    private final List<String> asked = new ArrayList<>();
    private final MemoizingCache<String, String> memo = new MemoizingCache<>(key -> {
        asked.add(key);
        return key + "!";
    });

    @Test
    void aKeyIsWorkedOutOnce() {
        assertThat(memo.get("a")).isEqualTo("a!").isSameAs(memo.get("a"));
        assertThat(asked).containsExactly("a");
    }

    @Test
    void keysThatShareASlotKeepTheirOwnValues() {
        assertThat("Aa").hasSameHashCodeAs("BB");
        assertThat(Stream.of("Aa", "BB", "Aa").map(memo::get)).containsExactly("Aa!", "BB!", "Aa!");
    }
}
