package dev.kula.chain;

import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.lock.LockReading;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.SignedJointLock;
import dev.kula.protocol.lock.TokenPermit;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.JointContract;
import java.math.BigInteger;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads one chain through the party's own nodes. Every method blocks, and may throw {@link ChainException}. */
public interface Chain {
    ChainConfig config();

    ChainHeads.Block latest();

    /** The newest final block, given the newest one. */
    ChainHeads.Block finalized(ChainHeads.Block latest);

    ChainHeads.Block block(long number);

    default ChainHeads heads() {
        ChainHeads.Block latest = latest();
        ChainHeads.Block finalized = finalized(latest);
        return new ChainHeads(finalized.number() > latest.number() ? finalized : latest, finalized);
    }

    /** Whether the leg's lock belongs in this chain's Htlc, or in the JointHtlc that its configuration names. */
    default boolean holds(LockTerms leg) {
        JointContract named = config().joint();
        return leg.chain().equals(config().id())
                && leg.joint()
                        .map(lock -> named != null && lock.contract().equals(named.address()))
                        .orElse(true);
    }

    /** The state of each lock after one block, whichever contract holds it. A node keeps the state of recent blocks only. */
    List<LockState> states(List<Bytes32> locks, ChainHeads.Block at);

    /** Reads each lock by its id, at both heads. A party with a claim to make uses {@link Chains#read} instead. */
    default LockReadings read(List<Bytes32> locks, ChainHeads at) {
        List<LockState> latest = states(locks, at.latest());
        List<LockState> finalized = at.finalized().equals(at.latest()) ? latest : states(locks, at.finalized());
        Map<Bytes32, LockReading> readings = new HashMap<>();
        for (int i = 0; i < locks.size(); i++) {
            readings.put(
                    locks.get(i),
                    new LockReading(
                            latest.get(i),
                            at.latest().time(),
                            finalized.get(i),
                            at.finalized().time()));
        }
        return new LockReadings(readings);
    }

    /** An owner's balance in base units, or 0 if the token does not answer. */
    BigInteger balance(Address owner, ChainAsset asset);

    /**
     * The tokens of {@code member}'s collection that the owner was ever sent, which include all that it holds. If old
     * logs are unavailable, this and {@link #everMoved} warn and return what they found.
     */
    List<ChainAsset> everReceived(Address owner, ChainAsset member);

    /** The tokens of {@code member}'s collection that were minted or moved between two blocks, both included. */
    List<ChainAsset> everMoved(ChainAsset member, long fromBlock, long toBlock);

    /** The logs of both contracts between two blocks, both included, in order. */
    List<LockEvent> events(EventFilter filter, long fromBlock, long toBlock);

    /** The most blocks that the nodes have been seen to allow in one log query. */
    long widestLogQuery();

    /** The secrets that a claim of this lock published, final or not. Ask once the lock reads as claimed. */
    Optional<List<Secret>> revealed(LockTerms claimed);

    /** Whether the leg's lock has closed, and its payout is yet to be made. */
    boolean isOwed(LockTerms leg, ChainHeads.Block at);

    /** It names the newest block by its number, so that a server which lags behind it refuses to answer. */
    default boolean isOwed(LockTerms leg) {
        return isOwed(leg, latest());
    }

    /** Whether the chain's JointHtlc may take this much from the owner now. */
    boolean isApproved(Address owner, Amount amount);

    /** Signs a permit that approves this much to the JointHtlc, if a trial shows that the token would take it. */
    Optional<TokenPermit> permit(Signer owner, Amount amount, Instant deadline);

    /** Runs a joint lock or a direct swap on a node, and sends nothing. */
    JointLockTrial tryLock(SignedJointLock lock);

    Optional<Receipt> receipt(Bytes32 transaction);

    Optional<Address> senderOf(Bytes32 transaction);

    /** The wei that a party must hold to lock and refund some legs, and to claim others even if fees rise. */
    BigInteger gasToSettle(int outgoing, int incoming);

    /** How many incoming legs a party may have under way, and still get them all claimed within a reaction time. */
    int mostLegsToClaim();
}
