package dev.kula.coordinator.swap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.message.MessageToAgent;
import org.junit.jupiter.api.Test;

class EndedStateTest {

    @Test
    void aSeatThatStillHopesIsToldOfTheAbort() {
        SwapFixture ring = new SwapFixture().decline(1);

        assertThat(ring.accept(0).toldTo(0))
                .containsExactly(new MessageToAgent.Abort(ring.id, "seat 1 declined: no funds"));
    }

    @Test
    void aSeatThatGaveUpIsNotToldAgainSinceItWouldAnswerForever() {
        assertThat(new SwapFixture().decline(1).giveUp(0).effects).isEmpty();
    }

    @Test
    void aSettledSwapIsNeverCalledOff() {
        assertThat(new SwapFixture().claiming().see("CCC").release(1).effects).isEmpty();
    }
}
