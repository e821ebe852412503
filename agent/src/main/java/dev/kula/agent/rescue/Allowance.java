package dev.kula.agent.rescue;

import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.Terms;
import dev.kula.protocol.network.Listing;
import dev.kula.protocol.network.Network;
import dev.kula.protocol.swap.Proposal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Bounds the gas that junk can cost, since anyone can lock anything to an address. Each of the owners' swaps, and each
 * listed asset, has an allowance of its own, so that junk elsewhere cannot use up that of a real payment.
 */
final class Allowance {
    private static final int OUTSIDE_SWAPS = 8;

    private final Set<Address> owners;
    private final Set<Bytes32> named;
    private final Set<String> listed;
    private final Set<Bytes32> ownHashlocks = new HashSet<>();
    private final Map<Share, Set<Bytes32>> admitted = new HashMap<>();

    private record Share(Optional<Bytes32> ownHashlock, Optional<String> listing) {}

    Allowance(Network network, Set<Address> owners, Set<Bytes32> named) {
        this.owners = owners;
        this.named = named;
        this.listed = network.assets().stream().map(Listing::asset).collect(Collectors.toSet());
    }

    void note(Terms lock) {
        if (isOwnersWork(lock)) {
            ownHashlocks.add(lock.hashlock());
        }
    }

    /** Ask for the largest amounts first: then only a better payment can take a real one's place. */
    boolean admits(Terms lock) {
        if (isOwnersWork(lock) || named.contains(lock.id())) {
            return true;
        }
        var share = new Share(Optional.of(lock.hashlock()).filter(ownHashlocks::contains), listing(lock));
        Set<Bytes32> taken = admitted.computeIfAbsent(share, fresh -> new HashSet<>());
        if (taken.size() < (share.ownHashlock().isPresent() ? Proposal.MOST_SEATS : OUTSIDE_SWAPS)) {
            taken.add(lock.id());
        }
        return taken.contains(lock.id());
    }

    void renew() {
        admitted.clear();
    }

    /** The Htlc takes an ERC-721's or ERC-1155's word for who sent it, so an unlisted one can name any sender. */
    private boolean isOwnersWork(Terms lock) {
        return owners.contains(lock.sender())
                && (!lock.amount().asset().kind().hasTokenId() || listing(lock).isPresent());
    }

    private Optional<String> listing(Terms lock) {
        ChainAsset asset = lock.amount().asset();
        return Stream.of(asset.toString(), asset.type())
                .filter(listed::contains)
                .findFirst();
    }
}
