package dev.kula.coordinator.stream;

import dev.kula.coordinator.settle.Agents;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.message.ToAgent;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The one connection of each owner that has said hello. */
public final class Connections implements Agents {
    private final Map<Address, Outlet> byOwner = new ConcurrentHashMap<>();

    /** An agent that restarts may be back before its old connection is known to be dead, so the newer one wins. */
    void add(Address owner, Outlet outlet) {
        Outlet older = byOwner.put(owner, outlet);
        if (older != null) {
            older.refuse("another connection of " + owner + " has taken this one's place");
        }
        outlet.whenClosed(() -> byOwner.remove(owner, outlet));
    }

    @Override
    public void send(Address owner, ToAgent message) {
        Outlet outlet = byOwner.get(owner);
        if (outlet != null) {
            outlet.send(message);
        }
    }

    @Override
    public Set<Address> connected() {
        return Set.copyOf(byOwner.keySet());
    }
}
