package dev.kula.protocol.swap;

import static dev.kula.protocol.SampleValues.DELTA;
import static dev.kula.protocol.SampleValues.NOW;
import static dev.kula.protocol.SampleValues.id;
import static dev.kula.protocol.SampleValues.proposal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DeadlineLadderTest {
    private static long rung(Proposal proposal, String offer) {
        return Duration.between(
                        NOW, proposal.seats().get(proposal.seatOf(id(offer))).deadline())
                .dividedBy(DELTA);
    }

    @Test
    void legsIntoTheLeaderEndFirstAndEachSeatBeforeItOneStepLater() {
        Proposal ring = proposal("a", "a>b", "b>c", "c>d", "d>a");

        assertThat(Stream.of("a", "d", "c", "b").map(offer -> rung(ring, offer)))
                .containsExactly(0L, 1L, 2L, 3L);
        assertThat(ring.leader()).isEqualTo(ring.seatOf(id("a")));
    }

    @Test
    void aSeatOnTwoCyclesTakesTheLongerWayToTheLeader() {
        Proposal split = proposal("a", "a>b", "b>a", "b>c", "c>d", "d>a");

        assertThat(rung(split, "b")).isEqualTo(3);
    }

    @Test
    void relaysJoinOffersIntoOneSeatAndAddNoStep() {
        Proposal ring = proposal("a2", "a1>b1", "b1%b2", "b2%b3", "b3>a2", "a2%a1");

        assertThat(ring.seats()).hasSize(2);
        assertThat(ring.seats().get(ring.leader()).offers()).containsExactlyInAnyOrder(id("a1"), id("a2"));
        assertThat(rung(ring, "b3")).isEqualTo(1);
    }

    @Test
    void aCycleThatMissesTheLeaderHasNoLadder() {
        assertThatThrownBy(() -> proposal("a", "a>b", "b>c", "c>b", "c>a"))
                .hasMessageContaining("passes through its leader");
    }

    @Test
    void aSeatThatOnlyGivesOrTradesWithItsOwnerIsRefused() {
        assertThatThrownBy(() -> proposal("a", "a>b", "b>a", "c>a")).hasMessageContaining("gives and receives");
        assertThatThrownBy(() -> proposal("a1", "a1>a2", "a2>a1")).hasMessageContaining("never trades with itself");
    }
}
