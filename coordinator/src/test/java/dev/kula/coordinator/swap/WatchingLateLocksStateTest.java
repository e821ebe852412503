package dev.kula.coordinator.swap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.lock.RefundRequest;
import java.util.List;
import org.junit.jupiter.api.Test;

class WatchingLateLocksStateTest {
    private final SwapFixture ring = new SwapFixture().aborting().giveUp(2).see("R-R");

    @Test
    void theOutcomeShowsOnceEveryLockMadeIsClosedAndSurvivesARestart() {
        assertThat(ring.state).isInstanceOf(WatchingLateLocksState.class);
        assertThat(ring.see("???").giveUp(0).state.label()).isEqualTo("refunded");
    }

    @Test
    void aLockThatLandsLateIsReservedAndRefunded() {
        ring.see("RlR");

        assertThat(ring.state.label()).isEqualTo("aborting");
        assertThat(ring.state.reserved()).containsExactly(1);
        assertThat(ring.effects)
                .containsExactly(new SwapEffect.RefundLeg(new RefundRequest(ring.lock(1), List.of(ring.waiver(1, 2)))));
    }

    @Test
    void itEndsWhenTheContractWouldTakeNoMoreLocks() {
        assertThat(ring.at(ring.lock(1).deadline()).see("R-R").state).isInstanceOf(EndedState.class);
        assertThat(ring.state.label()).isEqualTo("refunded");
    }
}
