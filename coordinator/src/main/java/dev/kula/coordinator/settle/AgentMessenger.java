package dev.kula.coordinator.settle;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.message.MessageToAgent;
import java.util.Set;

/** Sends messages to owners' agents. */
public interface AgentMessenger {

    /** Never blocks. A message for an owner that is not connected is dropped. */
    void send(Address owner, MessageToAgent message);

    Set<Address> connected();

    /** Whether a coordinator's failure may be keeping this owner's messages from arriving. */
    boolean isCutOff(Address owner);
}
