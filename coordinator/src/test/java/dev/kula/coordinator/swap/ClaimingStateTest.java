package dev.kula.coordinator.swap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.message.MessageToAgent;
import java.util.List;
import org.junit.jupiter.api.Test;

class ClaimingStateTest {
    private final SwapFixture ring = new SwapFixture().claiming();

    @Test
    void eachChainsLegsAreClaimedInOneBatch() {
        assertThat(ring.see("LLL").effects)
                .containsExactly(
                        new SwapEffect.ClaimLegs(SwapFixture.ONE, List.of(ring.lock(0), ring.lock(2)), ring.secrets),
                        new SwapEffect.ClaimLegs(SwapFixture.TWO, List.of(ring.lock(1)), ring.secrets));
    }

    @Test
    void aSilentNodeDoesNotHoldUpTheOtherChain() {
        assertThat(ring.see("L?L").effects(SwapEffect.ClaimLegs.class))
                .map(SwapEffect.ClaimLegs::chain)
                .containsExactly(SwapFixture.ONE);
    }

    @Test
    void itSettlesOnlyWhenEveryClaimIsFinal() {
        assertThat(ring.see("CcC").state).isInstanceOf(ClaimingState.class);

        assertThat(ring.see("CCC").state)
                .isEqualTo(
                        new EndedState(ring.plan.proposal(), ring.plan, SwapOutcome.SETTLED, null, List.of(0, 1, 2)));
    }

    @Test
    void nothingCallsItOffAndAnAgentThatConnectsGetsTheSecrets() {
        assertThat(ring.giveUp(1).decline(2).greet(1).toldTo(1))
                .containsExactly(new MessageToAgent.Secrets(ring.id, ring.secrets));
    }

    @Test
    void afterAnOutageTheRelayerIsNotTheFirstToClaimASwapThatWouldBreak() {
        ring.at(ring.lock(2).deadline()).see("LLL");

        assertThat(ring.effects).containsExactly(new SwapEffect.RefundLeg(new RefundRequest(ring.lock(2), List.of())));
    }

    @Test
    void aSwapWithAMissedLegEndsBrokenAndCountsOnlyThoseWhoPaid() {
        ring.at(ring.lock(2).deadline()).see("CLL");
        assertThat(ring.effects(SwapEffect.ClaimLegs.class))
                .flatMap(SwapEffect.ClaimLegs::locks)
                .containsExactly(ring.lock(1));

        assertThat(ring.see("CCR").state.label()).isEqualTo("broken");
        assertThat(((EndedState) ring.state).paid()).containsExactly(0, 1);
    }
}
