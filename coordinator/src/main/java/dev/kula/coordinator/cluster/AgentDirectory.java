package dev.kula.coordinator.cluster;

import dev.kula.coordinator.settle.AgentMessenger;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator.ContractOnChain;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;

/** The primary's record of which coordinator each owner's agent is connected to. */
public final class AgentDirectory implements AgentMessenger {
    /**
     * How long an owner whose coordinator died is remembered. It outlasts any round, which may still propose a swap to
     * that owner.
     */
    private static final Duration REMEMBERED = Duration.ofHours(1);

    private static final Duration LONGEST_DELAY = Duration.ofSeconds(3);

    private final InstantSource wall;
    private final long term;
    private final BiConsumer<Integer, ClusterMessage> sendToPeer;
    private final Map<Address, Integer> peerByOwner = new ConcurrentHashMap<>();
    private final Map<Address, Set<ContractOnChain>> jointLocksByOwner = new ConcurrentHashMap<>();
    private final Set<Integer> askedPeers = ConcurrentHashMap.newKeySet();
    private final Map<Address, Instant> stranded = new ConcurrentHashMap<>();
    private volatile Instant drainedAt;

    AgentDirectory(long term, BiConsumer<Integer, ClusterMessage> sendToPeer, InstantSource wall) {
        this.wall = wall;
        this.drainedAt = wall.instant();
        this.term = term;
        this.sendToPeer = sendToPeer;
    }

    static String replaced(Address owner) {
        return "another connection of " + owner + " has taken this one's place";
    }

    @Override
    public void send(Address owner, MessageToAgent message) {
        Integer peer = peerByOwner.get(owner);
        if (peer != null) {
            sendToPeer.accept(peer, new ClusterMessage.SendToAgent(owner, message));
        }
    }

    @Override
    public Set<Address> connected() {
        return Set.copyOf(peerByOwner.keySet());
    }

    /** True if the owner's coordinator has died, or if the owner's messages may be waiting unread in the mailbox. */
    @Override
    public boolean isCutOff(Address owner) {
        Integer peer = peerByOwner.get(owner);
        return peer == null
                ? stranded.containsKey(owner)
                : peer != MessageRouter.HERE && wall.instant().isAfter(drainedAt.plus(LONGEST_DELAY));
    }

    /** Whether the owner's agent is connected, and announced that it takes joint locks in this contract. */
    public boolean takesJointLocks(Address owner, ContractOnChain contract) {
        return jointLocksByOwner.getOrDefault(owner, Set.of()).contains(contract);
    }

    /** Records that the primary has read all of its mailbox. */
    void drained() {
        drainedAt = wall.instant();
    }

    void askForAgents(int peer) {
        sendToPeer.accept(peer, new ClusterMessage.ReportAgents(term));
    }

    void add(Address owner, int peer, Set<ContractOnChain> jointLocks) {
        jointLocksByOwner.put(owner, jointLocks);
        Integer before = peerByOwner.put(owner, peer);
        stranded.remove(owner);
        if (before != null && before != peer) {
            disconnect(owner, before, replaced(owner));
        }
    }

    void remove(Address owner, int peer) {
        if (peerByOwner.remove(owner, peer)) {
            jointLocksByOwner.remove(owner);
        }
    }

    void disconnect(Address owner, int peer, String why) {
        sendToPeer.accept(peer, new ClusterMessage.DisconnectAgent(owner, why));
    }

    /** Asks each new coordinator to report its agents, and drops the owners of coordinators that have gone. */
    void updatePeers(Set<Integer> peers) {
        askedPeers.retainAll(peers);
        for (int peer : peers) {
            if (askedPeers.add(peer)) {
                askForAgents(peer);
            }
        }
        Instant now = wall.instant();
        stranded.values().removeIf(since -> now.isAfter(since.plus(REMEMBERED)));
        peerByOwner.forEach((owner, peer) -> {
            if (peer != MessageRouter.HERE && !peers.contains(peer) && peerByOwner.remove(owner, peer)) {
                stranded.put(owner, now);
                jointLocksByOwner.remove(owner);
            }
        });
    }
}
