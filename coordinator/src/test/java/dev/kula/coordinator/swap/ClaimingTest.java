package dev.kula.coordinator.swap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.lock.Refund;
import dev.kula.protocol.message.ToAgent;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ClaimingTest {
    private final Ring ring = new Ring().claiming();

    @Test
    void eachChainsLegsAreClaimedInOneBatch() {
        assertThat(ring.see("LLL").effects)
                .containsExactly(
                        new Effect.ClaimLegs(Ring.ONE, List.of(ring.lock(0), ring.lock(2)), ring.secrets),
                        new Effect.ClaimLegs(Ring.TWO, List.of(ring.lock(1)), ring.secrets));
    }

    @Test
    void aSilentNodeDoesNotHoldUpTheOtherChain() {
        assertThat(ring.see("L?L").effects(Effect.ClaimLegs.class))
                .map(Effect.ClaimLegs::chain)
                .containsExactly(Ring.ONE);
    }

    @Test
    void itSettlesOnlyWhenEveryClaimIsFinal() {
        assertThat(ring.see("CcC").state).isInstanceOf(Claiming.class);

        assertThat(ring.see("CCC").state)
                .isEqualTo(new Ended(ring.plan.proposal(), ring.plan, Outcome.SETTLED, null, List.of(0, 1, 2)));
    }

    @Test
    void nothingCallsItOffAndAnAgentThatConnectsGetsTheSecrets() {
        assertThat(ring.giveUp(1).decline(2).greet(1).toldTo(1))
                .containsExactly(new ToAgent.Secrets(ring.id, ring.secrets));
    }

    @Test
    void afterAnOutageTheRelayerIsNotTheFirstToClaimASwapThatWouldBreak() {
        ring.at(ring.lock(2).deadline()).see("LLL");

        assertThat(ring.effects).containsExactly(new Effect.RefundLeg(new Refund(ring.lock(2), Optional.empty())));
    }

    @Test
    void aSwapWithAMissedLegEndsBrokenAndCountsOnlyThoseWhoPaid() {
        ring.at(ring.lock(2).deadline()).see("CLL");
        assertThat(ring.effects(Effect.ClaimLegs.class))
                .flatMap(Effect.ClaimLegs::locks)
                .containsExactly(ring.lock(1));

        assertThat(ring.see("CCR").state.label()).isEqualTo("broken");
        assertThat(((Ended) ring.state).paid()).containsExactly(0, 1);
    }
}
