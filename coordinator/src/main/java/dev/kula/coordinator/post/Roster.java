package dev.kula.coordinator.post;

import dev.kula.coordinator.settle.Agents;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.message.ToAgent;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;

/** The chair's list of which coordinator each owner is connected to. */
public final class Roster implements Agents {
    private final long term;
    private final BiConsumer<Integer, Letter> post;
    private final Map<Address, Integer> whereabouts = new ConcurrentHashMap<>();
    private final Set<Integer> called = ConcurrentHashMap.newKeySet();

    Roster(long term, BiConsumer<Integer, Letter> post) {
        this.term = term;
        this.post = post;
    }

    static String replaced(Address owner) {
        return "another connection of " + owner + " has taken this one's place";
    }

    @Override
    public void send(Address owner, ToAgent message) {
        Integer peer = whereabouts.get(owner);
        if (peer != null) {
            post.accept(peer, new Letter.Tell(owner, message));
        }
    }

    @Override
    public Set<Address> connected() {
        return Set.copyOf(whereabouts.keySet());
    }

    void call(int peer) {
        post.accept(peer, new Letter.RollCall(term));
    }

    void add(Address owner, int peer) {
        Integer before = whereabouts.put(owner, peer);
        if (before != null && before != peer) {
            hangUp(owner, before, replaced(owner));
        }
    }

    void remove(Address owner, int peer) {
        whereabouts.remove(owner, peer);
    }

    void hangUp(Address owner, int peer, String why) {
        post.accept(peer, new Letter.HangUp(owner, why));
    }

    /** Calls the roll at each coordinator that is new, and returns the owners of those that have gone. */
    Set<Address> meet(Set<Integer> peers) {
        called.retainAll(peers);
        for (int peer : peers) {
            if (called.add(peer)) {
                call(peer);
            }
        }
        Set<Address> cutOff = new HashSet<>();
        whereabouts.forEach((owner, peer) -> {
            if (peer != Switchboard.HERE && !peers.contains(peer) && whereabouts.remove(owner, peer)) {
                cutOff.add(owner);
            }
        });
        return cutOff;
    }
}
