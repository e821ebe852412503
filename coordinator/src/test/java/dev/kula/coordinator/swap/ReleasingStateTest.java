package dev.kula.coordinator.swap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import org.junit.jupiter.api.Test;

class ReleasingStateTest {
    private final SwapFixture ring = new SwapFixture().releasing();
    private final MessageToAgent forLeader = new MessageToAgent.Secrets(ring.id, ring.secrets.subList(1, 3));

    @Test
    void theLeaderAloneGetsTheFollowersSecretsOnceAllAreIn() {
        assertThat(ring.release(2).release(2).effects).isEmpty();

        assertThat(ring.release(1).effects).containsExactly(new SwapEffect.Send(ring.owner(0), forLeader));
    }

    @Test
    void onConnectingOnlyTheLeaderGetsTheSecretsAgain() {
        ring.release(1).release(2);

        assertThat(ring.greet(0).toldTo(0)).endsWith(forLeader);
        assertThat(ring.greet(1).toldTo(1))
                .containsExactly(new MessageToAgent.Planned(ring.plan), new MessageToAgent.AllLocked(ring.id));
    }

    @Test
    void theLeadersSecretSendsAllOfThemToEveryone() {
        ring.release(1).release(2).release(0).assertEveryoneWasTold(new MessageToAgent.Secrets(ring.id, ring.secrets));

        assertThat(ring.state).isInstanceOf(ClaimingState.class);
    }

    @Test
    void aSecretThatDoesNotMatchItsHashIsRefused() {
        ring.release(2)
                .hear(1, new MessageToCoordinator.Release(ring.id, 1, ring.secrets.get(2)))
                .assertRefused(1, "does not match");

        assertThat(ring.toldTo(0)).isEmpty();
    }

    @Test
    void aSilentFollowerSitsOutAndTheLeaderDoesNot() {
        ring.release(1).after(20).see("LLL").assertCalledOff("seat 2 did not release in time", 2);
    }

    @Test
    void aSilentLeaderSitsOut() {
        ring.release(1).release(2).after(20).see("LLL").assertCalledOff("seat 0 did not release in time", 0);
    }

    @Test
    void theWindowEndsEarlyWhenTheLeaderMayNoLongerRelease() {
        SwapFixture slow = new SwapFixture().locking().after(59).see("LLL");

        assertThat(((ReleasingState) slow.state).window().until())
                .isEqualTo(slow.plan.proposal().releaseBy());
    }

    @Test
    void aLeaderThatClaimsByItselfIsFollowedRatherThanAborted() {
        ring.release(1).release(2).after(20).see("LLc");
        assertThat(ring.effects).containsExactly(new SwapEffect.FindSecrets(ring.lock(2)));

        assertThat(ring.on(new SwapEvent.Revealed(ring.secrets)).state).isInstanceOf(ClaimingState.class);
    }

    @Test
    void aSwapThatThePartiesSettledEndsEvenIfNoLogCanBeRead() {
        assertThat(ring.see("CCC").state.label()).isEqualTo("settled");
    }
}
