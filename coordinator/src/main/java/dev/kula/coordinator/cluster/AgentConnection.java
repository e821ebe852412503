package dev.kula.coordinator.cluster;

import dev.kula.protocol.message.MessageToAgent;

/** The connection to one agent. Neither method blocks. */
public interface AgentConnection {
    void send(MessageToAgent message);

    /** Sends the agent the reason, then closes the connection. */
    void refuse(String why);
}
