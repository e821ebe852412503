package dev.kula.coordinator.swap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.message.ToAgent;
import dev.kula.protocol.message.ToCoordinator;
import org.junit.jupiter.api.Test;

class ReleasingTest {
    private final Ring ring = new Ring().releasing();
    private final ToAgent forLeader = new ToAgent.Secrets(ring.id, ring.secrets.subList(1, 3));

    @Test
    void theLeaderAloneGetsTheFollowersSecretsOnceAllAreIn() {
        assertThat(ring.release(2).release(2).effects).isEmpty();

        assertThat(ring.release(1).effects).containsExactly(new Effect.Send(ring.owner(0), forLeader));
    }

    @Test
    void onConnectingOnlyTheLeaderGetsTheSecretsAgain() {
        ring.release(1).release(2);

        assertThat(ring.greet(0).toldTo(0)).endsWith(forLeader);
        assertThat(ring.greet(1).toldTo(1))
                .containsExactly(new ToAgent.Planned(ring.plan), new ToAgent.AllLocked(ring.id));
    }

    @Test
    void theLeadersSecretSendsAllOfThemToEveryone() {
        ring.release(1).release(2).release(0).assertEveryoneWasTold(new ToAgent.Secrets(ring.id, ring.secrets));

        assertThat(ring.state).isInstanceOf(Claiming.class);
    }

    @Test
    void aSecretThatDoesNotMatchItsHashIsRefused() {
        ring.release(2)
                .hear(1, new ToCoordinator.Release(ring.id, 1, ring.secrets.get(2)))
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
        Ring slow = new Ring().locking().after(59).see("LLL");

        assertThat(((Releasing) slow.state).window().until())
                .isEqualTo(slow.plan.proposal().releaseBy());
    }

    @Test
    void aLeaderThatClaimsByItselfIsFollowedRatherThanAborted() {
        ring.release(1).release(2).after(20).see("LLc");
        assertThat(ring.effects).containsExactly(new Effect.FindSecrets(ring.lock(2)));

        assertThat(ring.on(new SwapEvent.Revealed(ring.secrets)).state).isInstanceOf(Claiming.class);
    }

    @Test
    void aSwapThatThePartiesSettledEndsEvenIfNoLogCanBeRead() {
        assertThat(ring.see("CCC").state.label()).isEqualTo("settled");
    }
}
