package dev.kula.protocol.swap;

import static dev.kula.protocol.SampleValues.id;
import static dev.kula.protocol.SampleValues.key;
import static dev.kula.protocol.SampleValues.proposal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundWaiver;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlanTest {
    private final Proposal proposal = proposal("a", "a>b", "a>b", "b>a");
    private final List<Secret> secrets = List.of(new Secret(id("s0")), new Secret(id("s1")));
    private final Plan plan = new Plan(proposal, List.of(accept(0, "a"), accept(1, "b")));

    private ProposalAcceptance accept(int seat, String owner) {
        return ProposalAcceptance.of(proposal.id(), seat, secrets.get(seat).hash(), key(owner));
    }

    @Test
    void equalLegsStillHaveLockIdsOfTheirOwn() {
        assertThat(plan.outgoing(0).stream().map(LockTerms::id)).hasSize(2).doesNotHaveDuplicates();
        assertThat(plan.incoming(1)).isEqualTo(plan.outgoing(0));
    }

    @Test
    void secretsAreArrangedBySeatOnlyWhenNoneIsMissing() {
        assertThat(plan.arrange(secrets.reversed())).contains(secrets);
        assertThat(plan.arrange(List.of(secrets.getFirst(), new Secret(id("wrong")))))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 31, 33, 520})
    void aSecretIsExactly32BytesSoThatEveryChainTakesIt(int bytes) {
        assertThatThrownBy(() -> Json.read("\"0x" + "ab".repeat(bytes) + "\"", Secret.class))
                .hasMessageContaining("64 hexadecimal digits");
    }

    @Test
    void anAcceptanceCountsOnlyFromItsSeatsOwnerAndInItsPlace() {
        assertThat(plan.isSignedByEverySeat()).isTrue();
        assertThat(new Plan(proposal, List.of(accept(0, "a"), accept(1, "a"))).isSignedByEverySeat())
                .isFalse();
        assertThatThrownBy(() -> new Plan(proposal, plan.acceptances().reversed()))
                .hasMessageContaining("another seat or swap");
    }

    @Test
    void aWaiverIsGoodOnlyFromTheRecipientForThatLockAndContract() {
        LockTerms lock = plan.locks().getFirst();
        Address htlc = key("htlc").address();
        RefundWaiver waiver = RefundWaiver.of(lock, htlc, key("b"));

        assertThat(waiver.isValidFor(lock, htlc)).isTrue();
        assertThat(waiver.isValidFor(plan.locks().get(1), htlc)).isFalse();
        assertThat(waiver.isValidFor(lock, key("other").address())).isFalse();
        assertThat(RefundWaiver.of(lock, htlc, key("a")).isValidFor(lock, htlc)).isFalse();
    }
}
