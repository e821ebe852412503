package dev.kula.coordinator.round;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.swap.DeadlineLadder;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Proposal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class OwnerLegCounterTest {
    private static Proposal pair(int first, int second) {
        Map<Bytes32, Address> owners = Map.of(
                Bytes32.keccak256("a"),
                Address.parse("0x%040d".formatted(first)),
                Bytes32.keccak256("b"),
                Address.parse("0x%040d".formatted(second)));
        List<Bytes32> offers = List.copyOf(owners.keySet());
        ChainAsset ether = ChainAsset.nativeOf(new ChainId(1));
        List<Leg> legs = List.of(
                new Leg(offers.get(0), offers.get(1), ether, BigInteger.ONE),
                new Leg(offers.get(1), offers.get(0), ether, BigInteger.ONE));
        return new DeadlineLadder(Instant.EPOCH, Duration.ofSeconds(1))
                .propose(offers.get(0), offers.get(0), legs, offers.get(0), owners::get);
    }

    @Test
    void aBusyOwnersNextSwapWaitsAndHoldsUpNobodyElses() {
        OwnerLegCounter workload = new OwnerLegCounter(
                Collections.nCopies(Proposal.MOST_LIVE_LEGS_AN_OWNER - 1, pair(1, 2)), chain -> 1000);

        assertThat(workload.takeOn(pair(1, 3))).isTrue();
        assertThat(workload.takeOn(pair(1, 2))).isFalse();
        assertThat(workload.takeOn(pair(2, 3))).isTrue();
    }

    @Test
    void anOwnerIsOwedNoMoreLegsOnAChainThanThatChainCanPayOutInTime() {
        OwnerLegCounter workload = new OwnerLegCounter(List.of(pair(1, 2)), chain -> 2);

        assertThat(workload.takeOn(pair(1, 3))).isTrue();
        assertThat(workload.takeOn(pair(1, 4))).isFalse();
        assertThat(workload.tooManyToClaim(pair(1, 4))).isEmpty();
        assertThat(workload.takeOn(pair(2, 3))).isTrue();
    }
}
