package dev.kula.agent.settle;

import dev.kula.agent.seat.SeatEffect;
import dev.kula.agent.seat.SeatId;
import dev.kula.agent.seat.SeatState;
import dev.kula.chain.Chain;
import dev.kula.chain.Chains;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockSignature;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.TokenPermit;
import dev.kula.protocol.swap.GasBudget;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Signs the joint locks that hold the wallet's outgoing legs, once the contract can take those legs. */
final class JointLockSigner {
    private static final Logger LOG = LoggerFactory.getLogger(JointLockSigner.class);

    private final Signer signer;
    private final SeatStore store;
    private final Chains chains;
    private final SeatEffectRunner effects;
    private final LiveSeatCommitments commitments;
    private final InstantSource clock;
    private final Duration recheckEvery;
    private final Map<Bytes32, Sent> sent = new HashMap<>();

    private record Sent(LockSignature signature, Instant recheckAt) {}

    JointLockSigner(
            Signer signer,
            SeatStore store,
            Chains chains,
            SeatEffectRunner effects,
            LiveSeatCommitments commitments,
            InstantSource clock,
            Duration recheckEvery) {
        this.signer = signer;
        this.store = store;
        this.chains = chains;
        this.effects = effects;
        this.commitments = commitments;
        this.clock = clock;
        this.recheckEvery = recheckEvery;
    }

    /**
     * Approves the lock's tokens and sends its signature. Call it until the lock is made: another swap can use up a
     * permit or an allowance in the meantime, and the signature then goes out again with a new one.
     */
    void sign(SeatState.Planned seat, JointLock lock, Collection<SeatState> live) {
        Sent earlier = sent.get(lock.id());
        if (earlier != null && clock.instant().isBefore(earlier.recheckAt())) {
            return;
        }
        List<LockTerms> own = lock.legs().stream()
                .filter(leg -> leg.sender().equals(signer.address()))
                .toList();
        LockSignature bare = store.signatures().find(lock.id()).orElseGet(() -> {
            LockSignature made = LockSignature.of(lock, signer);
            store.signatures().save(lock.swap(), made, own.size() * GasBudget.APPROVAL);
            return made;
        });
        permitsOnceApproved(seat.id(), own, live).map(bare::with).ifPresent(signature -> {
            sent.put(lock.id(), new Sent(signature, clock.instant().plus(recheckEvery)));
            if (earlier == null || !earlier.signature().equals(signature)) {
                effects.run(seat.id(), new SeatEffect.SendSignature(signature));
                LOG.info("{}: signed {}", seat.id(), lock);
            }
        });
    }

    /** The permits that the legs need. There is no answer while some leg waits for a transaction to approve it. */
    private Optional<List<TokenPermit>> permitsOnceApproved(
            SeatId seat, List<LockTerms> legs, Collection<SeatState> live) {
        List<TokenPermit> permits = new ArrayList<>();
        Set<ChainAsset> seen = new HashSet<>();
        boolean isReady = true;
        for (LockTerms leg : legs) {
            ChainAsset asset = leg.amount().asset();
            Chain chain = chains.get(leg.chain());
            Amount total = commitments.jointTotal(asset, live);
            if (!seen.add(asset) || chain.isApproved(signer.address(), total)) {
                continue;
            }
            // A lock that has just been made has used its part of the allowance, and must not be approved again.
            if (commitments.hasJointLockChanged(asset, live, chains::read)) {
                return Optional.empty();
            }
            Optional<TokenPermit> permit = chain.permit(signer, total, leg.lockBy());
            permit.ifPresent(permits::add);
            if (permit.isEmpty()) {
                isReady = false;
                effects.run(seat, new SeatEffect.ApproveJointLock(leg, total.units()));
            }
        }
        return isReady ? Optional.of(permits) : Optional.empty();
    }

    boolean hasSent(LockTerms leg) {
        return sent.containsKey(leg.id());
    }

    /** The coordinator may have missed any signature, so each is sent again if it is still due. */
    void reconnected() {
        sent.clear();
    }

    void keepOnly(Set<Bytes32> liveLocks) {
        sent.keySet().retainAll(liveLocks);
    }
}
