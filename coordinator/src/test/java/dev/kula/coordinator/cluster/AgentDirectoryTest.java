package dev.kula.coordinator.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Signer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AgentDirectoryTest {
    private static final int THERE = 7;

    private final Address ann = Signer.random(new Random(1)).address();
    private final Address bob = Signer.random(new Random(2)).address();
    private final List<ClusterMessage> sent = new ArrayList<>();
    private Instant now = Instant.EPOCH;
    private final AgentDirectory roster = new AgentDirectory(1, (peer, letter) -> sent.add(letter), () -> now);

    @Test
    void anOwnerWhoseCoordinatorHasGoneStaysCutOffUntilItIsBack() {
        roster.add(ann, THERE);
        roster.add(bob, THERE);
        roster.remove(bob, THERE);

        roster.meet(Set.of());

        assertThat(roster.connected()).isEmpty();
        assertThat(roster.isCutOff(ann)).isTrue();
        assertThat(roster.isCutOff(bob)).as("one that left by itself").isFalse();
        roster.add(ann, MessageRouter.HERE);
        assertThat(roster.isCutOff(ann)).isFalse();
    }

    @Test
    void ownersElsewhereAreCutOffWhileTheChairIsBehindWithItsMail() {
        roster.add(ann, THERE);
        roster.add(bob, MessageRouter.HERE);

        now = now.plusSeconds(4);

        assertThat(Stream.of(ann, bob).filter(roster::isCutOff)).containsExactly(ann);
        roster.drained();
        assertThat(roster.isCutOff(ann)).isFalse();
    }

    @Test
    void theRollIsCalledOnceAtEachCoordinatorAndAgainAfterTheMailboxWasLost() {
        roster.meet(Set.of(THERE));
        roster.meet(Set.of(THERE));
        assertThat(sent).containsExactly(new ClusterMessage.ReportAgents(1));

        roster.meet(Set.of());
        roster.meet(Set.of(THERE));
        assertThat(sent).hasSize(2);
    }

    @Test
    void aLateGoodbyeFromAnOldConnectionDropsNoNewOne() {
        roster.add(ann, THERE);
        roster.add(ann, MessageRouter.HERE);

        roster.remove(ann, THERE);

        assertThat(roster.connected()).containsExactly(ann);
    }
}
