package dev.kula.coordinator.swap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.message.ToAgent;
import org.junit.jupiter.api.Test;

class EndedTest {

    @Test
    void aSeatThatStillHopesIsToldOfTheAbort() {
        Ring ring = new Ring().decline(1);

        assertThat(ring.accept(0).toldTo(0)).containsExactly(new ToAgent.Abort(ring.id, "seat 1 declined: no funds"));
    }

    @Test
    void aSeatThatGaveUpIsNotToldAgainSinceItWouldAnswerForever() {
        assertThat(new Ring().decline(1).giveUp(0).effects).isEmpty();
    }

    @Test
    void aSettledSwapIsNeverCalledOff() {
        assertThat(new Ring().claiming().see("CCC").release(1).effects).isEmpty();
    }
}
