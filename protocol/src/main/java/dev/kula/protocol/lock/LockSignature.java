package dev.kula.protocol.lock;

import dev.kula.protocol.Require;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signature;
import dev.kula.protocol.crypto.Signer;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** A sender's signature of a joint lock, which spends every leg that it sends there, and its permits for their tokens. */
public record LockSignature(Bytes32 lock, Address signer, Signature signature, List<TokenPermit> permits) {
    public LockSignature {
        permits = List.copyOf(permits);
        Require.that(permits.size() <= JointLock.MOST_DIRECT_LEGS, "a signature has at most 64 permits");
    }

    public static LockSignature of(JointLock lock, Signer sender) {
        return new LockSignature(lock.id(), sender.address(), sender.sign(lock.id()), List.of());
    }

    public LockSignature with(List<TokenPermit> others) {
        return new LockSignature(lock, signer, signature, others);
    }

    /**
     * Whether a sender of the lock made it. It may carry one permit for each ERC-20 that it sends there and no other,
     * since whoever sends the lock pays to call those tokens.
     */
    public boolean isValidFor(JointLock terms) {
        Set<Address> tokens = terms.transfers().stream()
                .filter(transfer -> transfer.sender().equals(signer))
                .map(transfer -> transfer.amount().asset())
                .filter(asset -> asset.kind() == AssetKind.ERC20)
                .map(ChainAsset::contract)
                .collect(Collectors.toSet());
        Set<Address> permitted = permits.stream().map(TokenPermit::token).collect(Collectors.toSet());
        return lock.equals(terms.id())
                && terms.senders().contains(signer)
                && permitted.size() == permits.size()
                && tokens.containsAll(permitted)
                && signature.isBy(signer, lock);
    }
}
