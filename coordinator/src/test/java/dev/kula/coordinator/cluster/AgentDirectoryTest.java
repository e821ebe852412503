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
    private final AgentDirectory directory =
            new AgentDirectory(1, (peer, clusterMessage) -> sent.add(clusterMessage), () -> now);

    @Test
    void anOwnerWhoseCoordinatorHasGoneStaysCutOffUntilItIsBack() {
        directory.add(ann, THERE, Set.of());
        directory.add(bob, THERE, Set.of());
        directory.remove(bob, THERE);

        directory.updatePeers(Set.of());

        assertThat(directory.connected()).isEmpty();
        assertThat(directory.isCutOff(ann)).isTrue();
        assertThat(directory.isCutOff(bob)).as("one that left by itself").isFalse();
        directory.add(ann, MessageRouter.HERE, Set.of());
        assertThat(directory.isCutOff(ann)).isFalse();
    }

    @Test
    void ownersElsewhereAreCutOffWhileThePrimaryIsBehindWithItsMail() {
        directory.add(ann, THERE, Set.of());
        directory.add(bob, MessageRouter.HERE, Set.of());

        now = now.plusSeconds(4);

        assertThat(Stream.of(ann, bob).filter(directory::isCutOff)).containsExactly(ann);
        directory.drained();
        assertThat(directory.isCutOff(ann)).isFalse();
    }

    @Test
    void theRollIsCalledOnceAtEachCoordinatorAndAgainAfterTheMailboxWasLost() {
        directory.updatePeers(Set.of(THERE));
        directory.updatePeers(Set.of(THERE));
        assertThat(sent).containsExactly(new ClusterMessage.ReportAgents(1));

        directory.updatePeers(Set.of());
        directory.updatePeers(Set.of(THERE));
        assertThat(sent).hasSize(2);
    }

    @Test
    void aLateGoodbyeFromAnOldConnectionDropsNoNewOne() {
        directory.add(ann, THERE, Set.of());
        directory.add(ann, MessageRouter.HERE, Set.of());

        directory.remove(ann, THERE);

        assertThat(directory.connected()).containsExactly(ann);
    }
}
