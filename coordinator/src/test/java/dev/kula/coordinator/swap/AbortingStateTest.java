package dev.kula.coordinator.swap;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import java.util.List;
import org.junit.jupiter.api.Test;

class AbortingStateTest {
    private final SwapFixture ring = new SwapFixture().aborting();

    @Test
    void aWaivedLegIsRefundedAtOnceAndTheOtherAtItsDeadline() {
        assertThat(ring.giveUp(0).see("L-L").effects)
                .containsExactly(new SwapEffect.RefundLeg(new RefundRequest(ring.lock(2), List.of(ring.waiver(2, 0)))));

        assertThat(ring.at(ring.lock(0).deadline()).see("L-R").effects)
                .containsExactly(new SwapEffect.RefundLeg(new RefundRequest(ring.lock(0), List.of())));
    }

    @Test
    void aWaiverIsForwardedOnceToItsSenderAndAgainOnConnecting() {
        var waivers = new MessageToAgent.Waivers(ring.id, List.of(ring.waiver(2, 0)));

        assertThat(ring.giveUp(0).effects).containsExactly(new SwapEffect.Send(ring.owner(2), waivers));
        assertThat(ring.giveUp(0).effects).isEmpty();
        assertThat(ring.greet(2).toldTo(2))
                .containsExactly(new MessageToAgent.Abort(ring.id, "seat 1 did not lock in time", ring.plan), waivers);
    }

    @Test
    void aWaiverCountsOnlyFromTheLegsRecipient() {
        ring.hear(0, new MessageToCoordinator.GiveUp(ring.id, 0, List.of(ring.waiver(0, 0))))
                .assertRefused(0, "waiver");
        ring.hear(0, new MessageToCoordinator.GiveUp(ring.id, 0, List.of(ring.waiver(2, 1))))
                .assertRefused(0, "waiver");

        assertThat(ring.see("L-L").effects).isEmpty();
    }

    @Test
    void aSeatIsFreedOnceNoneOfItsFundsIsInALock() {
        assertThat(ring.see("L-r").state.reserved()).containsExactly(0, 2);
        assertThat(ring.see("L-R").state.reserved()).containsExactly(0);
    }

    @Test
    void anUnreadLockFreesNobody() {
        assertThat(ring.see("?-R").state.reserved()).containsExactly(0);
        assertThat(ring.state).isInstanceOf(AbortingState.class);
    }

    @Test
    void aLateSecretIsAnsweredWithTheAbort() {
        assertThat(ring.release(2).toldTo(2)).singleElement().isInstanceOf(MessageToAgent.Abort.class);
    }

    @Test
    void thePartiesCanStillClaimAndTheRelayerThenClaimsTheRest() {
        SwapFixture off =
                new SwapFixture().releasing().release(1).release(2).after(20).see("LLL");
        assertThat(off.see("LLc").effects).containsExactly(new SwapEffect.FindSecrets(off.lock(2)));

        off.on(new SwapEvent.Revealed(off.secrets))
                .assertEveryoneWasTold(new MessageToAgent.Secrets(off.id, off.secrets));

        assertThat(off.see("LLc").effects(SwapEffect.ClaimLegs.class))
                .flatMap(SwapEffect.ClaimLegs::locks)
                .containsExactly(off.lock(0), off.lock(1));
    }

    @Test
    void secretsThatDoNotOpenTheHashlockChangeNothing() {
        assertThat(ring.on(new SwapEvent.Revealed(ring.secrets.subList(0, 2))).state)
                .isInstanceOf(AbortingState.class);
    }
}
