package dev.kula.agent.settle;

import dev.kula.agent.seat.SeatEffect;
import dev.kula.agent.seat.SeatId;
import dev.kula.agent.seat.SeatState;
import dev.kula.chain.Chains;
import dev.kula.chain.JointLockTrial;
import dev.kula.chain.TransactionPublisher;
import dev.kula.chain.TransactionPurpose;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockSignature;
import dev.kula.protocol.lock.SignedJointLock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongPredicate;

/** Sends a fully signed joint lock at the wallet's own cost, if the relayer has not done so within the grace. */
final class JointLockSender {
    private final Address owner;
    private final SignatureStore signatures;
    private final Chains chains;
    private final Function<ChainId, TransactionPublisher> publishers;
    private final SeatEffectRunner effects;
    private final InstantSource clock;
    private final Duration grace;
    private final Map<Bytes32, Waiting> waiting = new HashMap<>();

    private record Waiting(SignedJointLock lock, Instant due) {}

    JointLockSender(
            Address owner,
            SignatureStore signatures,
            Chains chains,
            Function<ChainId, TransactionPublisher> publishers,
            SeatEffectRunner effects,
            InstantSource clock,
            Duration grace) {
        this.owner = owner;
        this.signatures = signatures;
        this.chains = chains;
        this.publishers = publishers;
        this.effects = effects;
        this.clock = clock;
        this.grace = grace;
    }

    /** Keeps the signatures of any of the seat's outgoing locks for which they are complete and valid. */
    void hear(SeatState.Planned seat, List<LockSignature> heard) {
        for (JointLock lock : seat.outgoingJointLocks()) {
            SignedJointLock.ifComplete(lock, heard)
                    .filter(signed -> signed.signatures().stream().allMatch(each -> each.isValidFor(lock)))
                    .ifPresent(signed -> waiting.merge(
                            lock.id(),
                            new Waiting(signed, clock.instant().plus(delayFor(lock))),
                            (earlier, later) -> new Waiting(signed, earlier.due())));
        }
    }

    /** The senders take turns, since all but the first to send would pay for a transaction that reverts. */
    private Duration delayFor(JointLock lock) {
        List<Address> senders = lock.senders();
        return grace.plus(grace.multipliedBy(2L * senders.indexOf(owner)).dividedBy(senders.size()));
    }

    /**
     * Sends the lock at most once. It calls strangers' tokens, which can pass a trial and then burn all of the gas, so
     * its whole gas limit must fit the budget.
     */
    void sendIfDue(SeatId seat, JointLock lock, LongPredicate fitsGasBudget) {
        Waiting held = waiting.get(lock.id());
        if (held == null || clock.instant().isBefore(held.due()) || signatures.hasSentLock(lock.id())) {
            return;
        }
        waiting.put(lock.id(), new Waiting(held.lock(), clock.instant().plus(grace.dividedBy(2))));
        if (chains.get(lock.chain()).tryLock(held.lock()) instanceof JointLockTrial.Passed(long gas)
                && fitsGasBudget.test(gas)) {
            effects.run(seat, new SeatEffect.SendJointLock(held.lock(), gas));
            if (publishers
                    .apply(lock.chain())
                    .isPending(TransactionPurpose.LOCK, lock.legs().getFirst())) {
                signatures.noteSentLock(lock.id(), gas);
            }
        }
    }

    void keepOnly(Set<Bytes32> liveLocks) {
        waiting.keySet().retainAll(liveLocks);
    }
}
