package dev.kula.coordinator.settle;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.message.MessageToAgent;
import java.util.Set;

/** The way to owners' agents. */
public interface AgentMessenger {

    /** Never blocks. A message for an owner that is not connected is dropped. */
    void send(Address owner, MessageToAgent message);

    Set<Address> connected();

    /** Whether the fault would be a coordinator's if this owner seemed silent. */
    boolean isCutOff(Address owner);
}
