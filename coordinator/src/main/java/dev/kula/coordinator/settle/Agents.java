package dev.kula.coordinator.settle;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.message.ToAgent;
import java.util.Set;

/** The way to owners' agents. */
public interface Agents {

    /** Never blocks. A message for an owner that is not connected is dropped. */
    void send(Address owner, ToAgent message);

    Set<Address> connected();

    /** Whether the fault would be a coordinator's if this owner seemed silent. */
    boolean isCutOff(Address owner);
}
