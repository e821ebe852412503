package dev.kula.coordinator.swap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.message.MessageToAgent;
import java.util.List;
import org.junit.jupiter.api.Test;

class LockingStateTest {
    private final SwapFixture ring = new SwapFixture().locking();

    @Test
    void allLockedWaitsUntilEveryLockIsFinal() {
        assertThat(ring.see("LLl").effects).isEmpty();
        assertThat(ring.see("L?L").effects).isEmpty();

        ring.see("LLL").assertEveryoneWasTold(new MessageToAgent.AllLocked(ring.id));
    }

    @Test
    void anAgentThatConnectsGetsThePlanAgain() {
        assertThat(ring.greet(2).toldTo(2)).containsExactly(new MessageToAgent.Planned(ring.plan));
    }

    @Test
    void earlySecretsReachTheLeaderOnlyOnceEveryLegIsLocked() {
        assertThat(ring.release(1).release(2).effects).isEmpty();

        assertThat(ring.see("LLL").toldTo(0))
                .containsExactly(
                        new MessageToAgent.AllLocked(ring.id),
                        new MessageToAgent.Secrets(ring.id, ring.secrets.subList(1, 3)));
    }

    @Test
    void onlyTheSeatThatDidNotLockSitsOut() {
        assertThat(ring.after(59).see("L-l").effects).isEmpty();

        ring.after(1).see("L-l").assertCalledOff("seat 1 did not lock in time", 1);
    }

    @Test
    void nobodySitsOutForTheCoordinatorsSilentNode() {
        ring.after(60).see("L?L").assertCalledOff("the coordinator did not see every lock final in time");
    }

    @Test
    void locksSeenOnlyAfterTheLeaderMayReleaseAreNotAnnounced() {
        ring.at(ring.plan.proposal().releaseBy()).see("LLL");

        assertThat(ring.state).isInstanceOf(AbortingState.class);
    }

    @Test
    void aSeatThatGivesUpAbortsTheSwapAndItsWaiverIsForwarded() {
        ring.giveUp(2).assertCalledOff("seat 2 gave up", 2);

        assertThat(ring.toldTo(1)).endsWith(new MessageToAgent.Waivers(ring.id, List.of(ring.waiver(1, 2))));
    }

    @Test
    void afterADeclineTheOutcomeWaitsForLocksOnTheirWay() {
        assertThat(ring.decline(1).see("---").state.label()).isEqualTo("aborting");
        assertThat(ring.state.reserved()).isEmpty();

        assertThat(ring.after(5).see("---").state.label()).isEqualTo("aborted");
    }
}
