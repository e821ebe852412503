package dev.kula.coordinator.cluster;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.Nulls;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import java.util.Set;

/**
 * A message from one coordinator to another, or to itself. The JSON names are shared with older releases, so they must
 * not change.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(value = ClusterMessage.ReportAgents.class, name = "rollCall"),
    @JsonSubTypes.Type(value = ClusterMessage.SendToAgent.class, name = "tell"),
    @JsonSubTypes.Type(value = ClusterMessage.DisconnectAgent.class, name = "hangUp"),
    @JsonSubTypes.Type(value = ClusterMessage.AgentConnected.class, name = "arrived"),
    @JsonSubTypes.Type(value = ClusterMessage.AgentDisconnected.class, name = "left"),
    @JsonSubTypes.Type(value = ClusterMessage.FromAgent.class, name = "said")
})
sealed interface ClusterMessage {
    /**
     * The sender is the primary, and asks to be told of every connected agent. A later term overrides an earlier one.
     */
    record ReportAgents(long term) implements ClusterMessage {}

    record SendToAgent(Address owner, MessageToAgent message) implements ClusterMessage {}

    record DisconnectAgent(Address owner, String why) implements ClusterMessage {}

    sealed interface ToPrimary extends ClusterMessage {}

    /** The contracts in which the agent takes joint locks are left out if there are none, as older releases expect. */
    record AgentConnected(
            Address owner,

            @JsonSetter(nulls = Nulls.AS_EMPTY) @JsonInclude(JsonInclude.Include.NON_EMPTY)
            Set<MessageToCoordinator.ContractOnChain> jointLocks)
            implements ToPrimary {}

    record AgentDisconnected(Address owner) implements ToPrimary {}

    /** An agent's message. The sending coordinator has checked that the owner signed it. */
    record FromAgent(Address owner, MessageToCoordinator message) implements ToPrimary {}
}
