package dev.kula.coordinator.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.crypto.Bytes32;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class NoShowBanTest {
    private static final Bytes32 SWAP = Bytes32.keccak256("swap");

    @Test
    void eachOffenceDoublesTheBarUpToAWeekAndEachQuietDayForgivesOne() {
        NoShowBan ban = NoShowBan.first(SWAP, Instant.EPOCH);
        assertThat(ban.until()).isEqualTo(Instant.ofEpochSecond(300));
        assertThat(lengthOfNext(ban, 0)).hasMinutes(10);

        for (int offence = 0; offence < 100; offence++) {
            ban = ban.again(SWAP, ban.until());
        }
        assertThat(lengthOfNext(ban, 0)).hasMinutes(5 * 2048);
        assertThat(lengthOfNext(ban, 3)).hasMinutes(5 * 512);
        assertThat(lengthOfNext(ban, 400)).hasMinutes(5);
    }

    private static Duration lengthOfNext(NoShowBan ban, int quietDays) {
        Instant now = ban.until().plus(Duration.ofDays(quietDays));
        return Duration.between(now, ban.again(SWAP, now).until());
    }
}
