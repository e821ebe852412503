package dev.kula.coordinator.settle;

import dev.kula.chain.Chain;
import dev.kula.chain.ChainHeads;
import dev.kula.chain.JointLockTrial;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.SignedJointLock;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tries one chain's fully signed joint locks, and hands those that would succeed to the relayer. It tries them even with
 * no relayer, since a trial is the only evidence that a signed leg cannot be taken.
 */
public final class JointLockSender {
    private final Chain chain;
    private final @Nullable Relayer relayer;
    private final Runnable wake;
    private final Map<Bytes32, SignedJointLock> waiting = new LinkedHashMap<>();

    /** A swap asks again at every tick, but a trial can change only with a new block or a new permit. */
    private final Set<SignedJointLock> askedInThisBlock = new HashSet<>();

    private ChainHeads.@Nullable Block block;

    /** {@code wake} must return quickly, and cause {@link #poll} to be called at once. */
    public JointLockSender(Chain chain, @Nullable Relayer relayer, Runnable wake) {
        this.chain = chain;
        this.relayer = relayer;
        this.wake = wake;
    }

    synchronized void add(SignedJointLock lock) {
        if (askedInThisBlock.add(lock)) {
            waiting.put(lock.lock().id(), lock);
            wake.run();
        }
    }

    /** A request that is lost to a failure comes again with the next block. */
    public void poll(ChainHeads.Block latest, SettlementDriver settlement) {
        for (SignedJointLock signed : take(latest)) {
            JointLock lock = signed.lock();
            JointLockTrial trial = chain.tryLock(signed);
            settlement.tried(lock, trial);
            if (relayer != null && trial instanceof JointLockTrial.Passed(long gas)) {
                relayer.lock(signed, gas, () -> settlement.isLocking(lock.swap()));
            }
        }
    }

    private synchronized List<SignedJointLock> take(ChainHeads.Block latest) {
        if (!latest.equals(block)) {
            block = latest;
            askedInThisBlock.retainAll(Set.copyOf(waiting.values()));
        }
        List<SignedJointLock> taken = List.copyOf(waiting.values());
        waiting.clear();
        return taken;
    }
}
