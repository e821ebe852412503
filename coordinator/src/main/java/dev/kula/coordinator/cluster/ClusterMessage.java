package dev.kula.coordinator.cluster;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;

/** What one coordinator says to another, or to itself. */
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
    /** The sender chairs, and asks for every connected agent to say hello. A later term overrules an earlier one. */
    record ReportAgents(long term) implements ClusterMessage {}

    record SendToAgent(Address owner, MessageToAgent message) implements ClusterMessage {}

    record DisconnectAgent(Address owner, String why) implements ClusterMessage {}

    sealed interface ToPrimary extends ClusterMessage {}

    record AgentConnected(Address owner) implements ToPrimary {}

    record AgentDisconnected(Address owner) implements ToPrimary {}

    /** The sender has checked that the owner signed it. */
    record FromAgent(Address owner, MessageToCoordinator message) implements ToPrimary {}
}
