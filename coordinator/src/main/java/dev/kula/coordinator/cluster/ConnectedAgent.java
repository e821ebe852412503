package dev.kula.coordinator.cluster;

import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator.ContractOnChain;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import java.util.Set;

/** An agent's connection, with the market's contracts in which its hello said that it takes joint locks. */
record ConnectedAgent(AgentConnection connection, Set<ContractOnChain> jointLocks) {

    /**
     * An owner can come back with an older agent while a joint swap of its is live. That agent would fail on the swap's
     * messages at every connection, so it is not sent them.
     */
    void send(MessageToAgent message) {
        if (!jointLocks.isEmpty() || !needsJointLocks(message)) {
            connection.send(message);
        }
    }

    private static boolean needsJointLocks(MessageToAgent message) {
        return switch (message) {
            case MessageToAgent.Propose(Proposal proposal) -> proposal.joint() != null;
            case MessageToAgent.Planned(Plan plan) -> plan.proposal().joint() != null;
            case MessageToAgent.Abort abort ->
                abort.plan() != null && abort.plan().proposal().joint() != null;
            case MessageToAgent.Waivers given -> given.waivers().stream().anyMatch(waiver -> waiver.signer() != null);
            case MessageToAgent.Signatures signatures -> true;
            default -> false;
        };
    }
}
