package dev.kula.agent.rescue;

import dev.kula.chain.Chain;
import dev.kula.chain.ChainException;
import dev.kula.chain.LockEvent;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockReading;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.network.NetworkConfig;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Detects which locks the owners really made, and so in which swaps they have funds at stake. */
final class OwnLockDetector {
    private static final Logger LOG = LoggerFactory.getLogger(OwnLockDetector.class);
    private static final int PROOFS_A_PASS = 8;

    private final Set<Address> owners;
    private final AssetCatalog catalog;
    private final Duration reactionTime;
    private final RescueRules rules;
    private final Set<LockTerms> proven = new HashSet<>();
    private final Set<LockTerms> forged = new HashSet<>();
    private final Map<LockTerms, Bytes32> unprovenTransactions = new LinkedHashMap<>();

    /** The owners' locks that others have claimed or still can, by hashlock. */
    private final Map<Bytes32, Set<LockTerms>> atStake = new HashMap<>();

    private final Map<Bytes32, LockTerms> claimed = new HashMap<>();

    OwnLockDetector(Set<Address> owners, NetworkConfig network, RescueRules rules) {
        this.owners = owners;
        this.catalog = network.catalog();
        this.reactionTime = network.reactionTime();
        this.rules = rules;
    }

    void note(LockEvent.Locked event) {
        LockTerms lock = event.terms();
        if (isOwn(lock)) {
            noteSwap(lock);
        } else if (owners.contains(lock.sender()) && !forged.contains(lock)) {
            unprovenTransactions.put(lock, event.origin().transaction());
        }
    }

    /** Bonds and direct swaps all have a hashlock of zero. Nothing under it can be claimed, so it is never a live swap. */
    private void noteSwap(LockTerms own) {
        if (!own.hashlock().equals(Bytes32.ZERO)) {
            atStake.computeIfAbsent(own.hashlock(), swap -> new HashSet<>()).add(own);
        }
    }

    /** Records the current state of a lock, whoever made it. */
    void note(LockTerms lock, LockReading reading) {
        // A claim publishes the secrets whoever made the lock, so this does not wait for proof of its sender.
        if (reading.latest() == LockState.CLAIMED && owners.contains(lock.sender())) {
            claimed.put(lock.hashlock(), lock);
        } else if (reading.canNeverPay(lock)) {
            atStake.getOrDefault(lock.hashlock(), new HashSet<>()).remove(lock);
        }
    }

    /** Accepts a lock as an owner's own because the journal lists it. */
    void vouch(LockTerms lock) {
        if (owners.contains(lock.sender())) {
            proven.add(lock);
            noteSwap(lock);
        }
    }

    /** An owner's lock under this hashlock that has been claimed, which published the secrets. */
    Optional<LockTerms> claimedUnder(Bytes32 hashlock) {
        return Optional.ofNullable(claimed.get(hashlock));
    }

    /**
     * Checks a few locks of unlisted NFTs against their transactions, those under the given hashlocks first.
     *
     * @return whether any turned out to be an owner's
     */
    boolean prove(Chain chain, Set<Bytes32> urgent) {
        int before = proven.size();
        List<LockTerms> next = unprovenTransactions.keySet().stream()
                .filter(lock -> lock.chain().equals(chain.config().id()))
                .sorted(Comparator.comparing(lock -> !urgent.contains(lock.hashlock())))
                .limit(PROOFS_A_PASS)
                .toList();
        for (LockTerms lock : next) {
            Bytes32 transaction = Objects.requireNonNull(unprovenTransactions.remove(lock));
            try {
                chain.senderOf(transaction).ifPresent(sender -> judge(lock, sender));
            } catch (ChainException e) {
                // Move it to the back, so that one unreadable transaction does not block the others.
                unprovenTransactions.put(lock, transaction);
                LOG.debug("cannot tell who sent {}: {}", lock, e.getMessage());
                break;
            }
        }
        return proven.size() > before;
    }

    private void judge(LockTerms lock, Address sender) {
        if (rules.provesSender(sender, lock)) {
            proven.add(lock);
            noteSwap(lock);
        } else {
            forged.add(lock);
        }
    }

    /** The JointHtlc has checked each sender's signature, whoever sent the transaction. */
    boolean isOwn(LockTerms lock) {
        ChainAsset asset = lock.amount().asset();
        return owners.contains(lock.sender())
                && (lock.isJoint()
                        || !asset.kind().hasTokenId()
                        || catalog.listingOf(asset).isPresent()
                        || proven.contains(lock));
    }

    /** Whether the leg pays an owner who sends another leg of the same joint lock, and so has signed it. */
    boolean isSignedByRecipient(LockTerms leg) {
        return owners.contains(leg.recipient())
                && leg.joint()
                        .filter(lock -> lock.senders().contains(leg.recipient()))
                        .isPresent();
    }

    /**
     * Whether an owner still has funds at stake under a hashlock. The owner's lock can be claimed until its deadline,
     * and the owner's own claim falls due soon after.
     */
    boolean isLiveSwap(Bytes32 hashlock, Instant now) {
        return atStake.getOrDefault(hashlock, Set.of()).stream()
                .anyMatch(own -> now.isBefore(own.deadline().plus(reactionTime.multipliedBy(2))));
    }
}
