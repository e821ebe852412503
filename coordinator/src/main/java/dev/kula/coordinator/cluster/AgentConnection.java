package dev.kula.coordinator.cluster;

import dev.kula.protocol.message.MessageToAgent;

/** The way to one connected agent. Neither method blocks. */
public interface AgentConnection {
    void send(MessageToAgent message);

    /** Says why, and hangs up. */
    void refuse(String why);
}
