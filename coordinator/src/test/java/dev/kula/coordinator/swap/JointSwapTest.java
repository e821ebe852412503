package dev.kula.coordinator.swap;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.lock.LockSignature;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.lock.SignedJointLock;
import dev.kula.protocol.lock.TokenPermit;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import java.math.BigInteger;
import java.util.List;
import org.junit.jupiter.api.Test;

class JointSwapTest {
    private final SwapFixture ring = SwapFixture.joint().locking();
    private final SwapFixture direct = SwapFixture.direct().locking();

    @Test
    void aLocksSignaturesGoToItsSendersOnceAllHaveComeAndAgainOnConnecting() {
        var signatures = List.of(ring.signature(0), ring.signature(1));
        var message = new MessageToAgent.Signatures(ring.id, signatures);
        var make =
                new SwapEffect.MakeLock(new SignedJointLock(ring.lock(0).joint().orElseThrow(), signatures));
        assertThat(ring.sign(1, 2).effects).isEmpty();
        assertThat(ring.state.awaited()).containsExactly(0, 3);

        assertThat(ring.sign(0).effects)
                .containsExactly(
                        make, new SwapEffect.Send(ring.owner(0), message), new SwapEffect.Send(ring.owner(1), message));
        assertThat(ring.sign(0).effects).isEmpty();
        assertThat(ring.greet(1).toldTo(1)).containsExactly(new MessageToAgent.Planned(ring.plan), message);
        assertThat(ring.greet(2).toldTo(2)).containsExactly(new MessageToAgent.Planned(ring.plan));
        assertThat(ring.see("----").effects).containsExactly(make);
        assertThat(ring.see("ll--").effects).isEmpty();
    }

    @Test
    void aLaterSignatureReplacesThePermits() {
        var permit = TokenPermit.of(
                ring.signer(1), ring.owner(0), ring.lock(1).amount(), ring.now, Bytes32.ZERO, BigInteger.ONE);
        LockSignature renewed = ring.signature(1).with(List.of(permit));

        ring.sign(0, 1).hear(1, new MessageToCoordinator.Sign(ring.id, 1, renewed));

        assertThat(ring.effects(SwapEffect.MakeLock.class).getFirst().lock().signatures())
                .containsExactly(ring.signature(0), renewed);
    }

    @Test
    void aSignatureCountsOnlyFromASenderOfThatLock() {
        var stranger = LockSignature.of(ring.lock(0).joint().orElseThrow(), ring.signer(2));

        ring.hear(2, new MessageToCoordinator.Sign(ring.id, 2, stranger)).assertRefused(2, "signature");
        ring.hear(0, new MessageToCoordinator.Sign(ring.id, 0, ring.signature(1)))
                .assertRefused(0, "signature");

        assertThat(ring.state.awaited()).containsExactly(0, 1, 2, 3);
    }

    @Test
    void onlyCrossingSeatsReleaseAndTheRelayerClaimsEveryLeg() {
        assertThat(ring.see("LLLL").state.awaited()).containsExactly(2);
        ring.release(1).assertRefused(1, "inner seat");

        assertThat(ring.release(2).release(0).see("LLLL").effects(SwapEffect.ClaimLegs.class))
                .flatMap(SwapEffect.ClaimLegs::locks)
                .isEqualTo(ring.plan.locks());
    }

    @Test
    void anInnerSeatCannotCallTheSwapOffOnceItHasSigned() {
        assertThat(ring.sign(1).decline(1).state).isInstanceOf(LockingState.class);
        assertThat(ring.see("LLLL").giveUp(3).state).isInstanceOf(ReleasingState.class);
    }

    @Test
    void everyLegOfAFinallyClosedLockIsCheckedForAnOwedPayout() {
        assertThat(ring.see("LLLL").release(2).release(0).see("CCcc").effects)
                .containsExactly(
                        new SwapEffect.PayIfOwed(ring.lock(0), ring.owner(1)),
                        new SwapEffect.PayIfOwed(ring.lock(1), ring.owner(2)));

        assertThat(ring.see("CCCC").effects(SwapEffect.PayIfOwed.class))
                .hasSize(4)
                .isEqualTo(((EndedState) ring.state).payoutsToCheck());
    }

    @Test
    void aCrossingRecipientsWaiverGoesToAllSendersAndRefundsTheWholeLock() {
        ring.sign(0, 1).see("LL--").giveUp(2);

        var waivers = new MessageToAgent.Waivers(ring.id, List.of(ring.waiver(1, 2)));
        assertThat(ring.toldTo(0)).endsWith(waivers);
        assertThat(ring.toldTo(1)).endsWith(waivers);
        assertThat(ring.see("LL--").effects(SwapEffect.RefundLeg.class))
                .map(SwapEffect.RefundLeg::refund)
                .containsExactly(
                        new RefundRequest(ring.lock(0), waivers.waivers()),
                        new RefundRequest(ring.lock(1), waivers.waivers()));
        assertThat(ring.see("RR--").effects).contains(new SwapEffect.PayIfOwed(ring.lock(1), ring.owner(1)));
    }

    @Test
    void anInnerSeatsWaiverRefundsNothing() {
        ring.decline(2).giveUp(1).assertRefused(1, "waiver");

        assertThat(ring.see("LL--").effects).isEmpty();
    }

    @Test
    void afterAnAbortNoLockIsSentAndOffersStayReservedUntilLockBy() {
        assertThat(ring.sign(0, 1, 2).decline(3).sign(3).toldTo(3))
                .singleElement()
                .isInstanceOf(MessageToAgent.Abort.class);

        assertThat(ring.at(ring.lock(0).lockBy().minusSeconds(1)).see("----").effects)
                .isEmpty();
        assertThat(ring.state.reserved()).containsExactly(0, 1, 2, 3);
        assertThat(ring.after(1).see("LL--").state.reserved()).containsExactly(0, 1);
    }

    @Test
    void aDirectSwapGoesFromLockingToSettledWithNoSearchForSecrets() {
        assertThat(direct.sign(0, 1, 2).after(20).see("ccc").effects).isEmpty();
        assertThat(direct.state.label()).isEqualTo("locking");

        assertThat(direct.see("CCC").effects).isEmpty();
        assertThat(direct.state.label()).isEqualTo("settled");
    }

    @Test
    void aDirectSwapThatLandsAfterAnAbortIsSettledAndFillsItsOffers() {
        direct.decline(2).see("---").after(20).see("ccc");
        assertThat(direct.state.reserved()).containsExactly(0, 1, 2);

        assertThat(direct.see("CCC").state)
                .isEqualTo(new EndedState(
                        direct.plan.proposal(), direct.plan, SwapOutcome.SETTLED, null, List.of(0, 1, 2)));
    }

    @Test
    void statesAreReadBackAsTheyWereStored() {
        for (SwapState state : List.of(
                ring.sign(0, 1).cannotTake(1).state, ring.decline(2).after(40).see("LL--").state)) {
            assertThat(Json.read(Json.write(state), SwapState.class)).isEqualTo(state);
        }
    }

    @Test
    void rowsOfAnOlderReleaseAreReadAndGoOn() {
        var plain = new SwapFixture().locking();
        assertThat(Json.write(plain.state)).doesNotContain("signatures", "overdue");
        assertThat(Json.read(Json.write(plain.state), SwapState.class)).isEqualTo(plain.state);
        var row = (ObjectNode) Json.read(Json.write(plain.decline(1).state), JsonNode.class);
        assertThat(row.remove("review")).isNotNull();

        plain.state = Json.read(row.toString(), SwapState.class);

        assertThat(plain.giveUp(0).see("--L").effects(SwapEffect.RefundLeg.class))
                .hasSize(1);
    }
}
