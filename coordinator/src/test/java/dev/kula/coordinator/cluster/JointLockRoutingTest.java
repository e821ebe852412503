package dev.kula.coordinator.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.coordinator.swap.SwapFixture;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator.ContractOnChain;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class JointLockRoutingTest implements AgentConnection {
    private static final int PRIMARY = 7;

    private final SwapFixture ring = SwapFixture.joint();
    private final ContractOnChain contract = new ContractOnChain(
            SwapFixture.ONE,
            ring.machine.network().jointContract(SwapFixture.ONE).orElseThrow());
    private final MessageRouter router = new MessageRouter();
    private final List<MessageToAgent> sent = new ArrayList<>();

    @Override
    public void send(MessageToAgent message) {
        sent.add(message);
    }

    @Override
    public void refuse(String why) {
        throw new AssertionError(why);
    }

    @Test
    void aNewPrimaryLearnsWhichAgentsTakeJointLocks() {
        router.connect(ring.owner(0), this, Set.of(contract));
        router.connect(ring.owner(1), this, Set.of());
        AgentDirectory directory = new MessageRouter().newDirectory(2, InstantSource.system());

        router.receive(PRIMARY, new ClusterMessage.ReportAgents(2));
        List<String> mail = router.outbox().take().stream()
                .map(each -> Json.write(each.clusterMessage()))
                .toList();
        for (String body : mail) {
            if (Json.read(body, ClusterMessage.class) instanceof ClusterMessage.AgentConnected connected) {
                directory.add(connected.owner(), 3, connected.jointLocks());
            }
        }

        assertThat(mail).filteredOn(body -> body.contains("jointLocks")).hasSize(1);
        assertThat(directory.connected())
                .hasSize(2)
                .filteredOn(owner -> directory.takesJointLocks(owner, contract))
                .containsExactly(ring.owner(0));
    }

    @Test
    void anOwnerThatComesBackWithAnOlderAgentIsSentNothingThatItCannotRead() {
        router.connect(ring.owner(0), this, Set.of());
        var plain = new MessageToAgent.Propose(ring.plain);

        Stream.of(
                        new MessageToAgent.Propose(ring.plan.proposal()),
                        new MessageToAgent.Planned(ring.plan),
                        new MessageToAgent.Signatures(ring.id, List.of(ring.signature(0))),
                        new MessageToAgent.Abort(ring.id, "off", ring.plan),
                        plain)
                .forEach(message -> router.receive(PRIMARY, new ClusterMessage.SendToAgent(ring.owner(0), message)));

        assertThat(sent).containsExactly(plain);
    }
}
