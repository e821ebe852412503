package dev.kula.coordinator.round;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.coordinator.swap.SwapFixture;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.swap.JointLayout;
import dev.kula.protocol.swap.Proposal;
import java.math.BigInteger;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class JointLockPolicyTest {
    private static final ChainAsset TOKEN = SwapFixture.token(SwapFixture.ONE);

    private final Set<Address> released = new HashSet<>();
    private boolean isRelayed;
    private boolean isApproved;

    private Proposal proposalFor(SwapFixture ring) {
        return new JointLockPolicy(
                        ring.machine.network(),
                        SwapFixture.WINDOWS,
                        (owner, contract) -> !released.contains(owner),
                        (chain, senders) -> isRelayed,
                        (owner, amount) -> isApproved)
                .apply(ring.plain, SwapFixture.START);
    }

    @Test
    void oneAgentThatDidNotAnnounceJointLocksKeepsItsWholeSwapPlain() {
        SwapFixture ring = SwapFixture.joint();
        assertThat(proposalFor(ring).joint().lockBy()).isEqualTo(SwapFixture.START.plusSeconds(40));

        released.add(ring.owner(2));

        assertThat(proposalFor(ring)).isEqualTo(ring.plain);
    }

    @Test
    void aLockOfMoreThanEightLegsNeedsARelayer() {
        var nine = new SwapFixture(1, Collections.nCopies(9, TOKEN));
        assertThat(proposalFor(new SwapFixture(1, Collections.nCopies(8, TOKEN)))
                        .isDirect())
                .isTrue();
        assertThat(proposalFor(nine)).isEqualTo(nine.plain);

        isRelayed = true;

        assertThat(proposalFor(nine).isDirect()).isTrue();
    }

    @Test
    void anErc1155JoinsOnlyWithAStandingApproval() {
        var item = new ChainAsset(SwapFixture.ONE, AssetKind.ERC1155, TOKEN.contract(), BigInteger.ONE);
        var ring = new SwapFixture(1, List.of(item, TOKEN, TOKEN));
        assertThat(proposalFor(ring).jointGroups())
                .flatMap(JointLayout.Group::legs)
                .containsExactly(1, 2);

        isApproved = true;

        assertThat(proposalFor(ring).isDirect()).isTrue();
    }
}
