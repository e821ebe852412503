package dev.kula.coordinator.settle;

import dev.kula.chain.Chain;
import dev.kula.chain.TransactionPublisher;
import dev.kula.chain.TransactionPurpose;
import dev.kula.coordinator.swap.SwapEffect;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.lock.SignedJointLock;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Pays for joint locks, claims and refunds on one chain, within its budget; the parties send the rest themselves.
 * Requests are queued without duplicates until a thread calls {@link #publish}.
 */
public final class Relayer {
    private final Chain chain;
    private final TransactionPublisher publisher;
    private final RelayerGasMeter meter;
    private final Map<Bytes32, SwapEffect.ClaimLegs> claims = new ConcurrentHashMap<>();
    private final Map<LockTerms, RefundRequest> refunds = new ConcurrentHashMap<>();
    private final Map<Bytes32, LockRequest> locks = new ConcurrentHashMap<>();
    private final OwedPayoutPusher owed;
    private final Runnable wakePublisher;

    private record LockRequest(SignedJointLock signed, long gas, BooleanSupplier isWanted) {}

    /**
     * Creates a relayer.
     *
     * @param meter the store that the publisher's queue writes to
     * @param wakePublisher must return quickly, and cause {@link #publish} to be called at once
     */
    public Relayer(
            Chain chain,
            TransactionPublisher publisher,
            RelayerGasMeter meter,
            OwedPayoutPusher owed,
            Runnable wakePublisher) {
        this.chain = chain;
        this.owed = owed;
        this.meter = meter;
        this.publisher = publisher;
        this.wakePublisher = wakePublisher;
    }

    /** Whether the budget is likely to cover these legs' joint locks. Any thread may ask. */
    public boolean couldLock(List<Address> senders) {
        return meter.couldLock(senders);
    }

    /** Queues a joint lock that has passed its trial. {@code isWanted} is asked just before it is sent. */
    void lock(SignedJointLock signed, long gas, BooleanSupplier isWanted) {
        locks.put(signed.lock().id(), new LockRequest(signed, gas, isWanted));
        wakePublisher.run();
    }

    void payIfOwed(SwapEffect.PayIfOwed payout) {
        owed.add(payout);
    }

    /** Queues a claim and wakes the publisher, since a claim should reach the very next block. */
    void claim(Bytes32 swap, SwapEffect.ClaimLegs claim) {
        claims.put(swap, claim);
        wakePublisher.run();
    }

    /** Queues a refund. It waits for the next poll, so that other refunds can share its transaction. */
    void refund(RefundRequest refund) {
        refunds.put(refund.terms(), refund);
    }

    /** Sends the queued requests. One that is lost to a failure is still due, so its swap requests it again. */
    public void publish() {
        try {
            publishClaims(drain(claims));
            drain(locks).forEach(this::publishLock);
            publisher.refund(drain(refunds).stream()
                    .filter(refund -> !publisher.isPending(TransactionPurpose.REFUND, refund.terms()))
                    .filter(refund -> meter.admits(
                            TransactionPurpose.REFUND,
                            refund.terms(),
                            0,
                            refund.waivers().size()))
                    .toList());
            owed.push();
        } finally {
            meter.endPass();
            publisher.tend();
        }
        meter.readReceipts();
    }

    private void publishLock(LockRequest request) {
        JointLock lock = request.signed().lock();
        if (!publisher.isPending(TransactionPurpose.LOCK, lock.legs().getFirst())
                && request.isWanted().getAsBoolean()
                && meter.admitsLock(lock, request.gas())) {
            publisher.lock(request.signed(), request.gas());
        }
    }

    /**
     * New claims go first. A pending claim is resent only if it was mined and failed, so it must not use up the budget
     * for new ones.
     */
    private void publishClaims(List<SwapEffect.ClaimLegs> due) {
        Set<LockTerms> open = stillLocked(
                due.stream().flatMap(claim -> claim.locks().stream()).toList());
        Set<LockTerms> pending = open.stream()
                .filter(lock -> publisher.isPending(TransactionPurpose.CLAIM, lock))
                .collect(Collectors.toSet());
        for (SwapEffect.ClaimLegs claim : due) {
            publishSome(
                    claim,
                    lock -> open.contains(lock)
                            && !pending.contains(lock)
                            && meter.admits(
                                    TransactionPurpose.CLAIM,
                                    lock,
                                    claim.secrets().size(),
                                    0));
        }

        for (SwapEffect.ClaimLegs claim : due) {
            publishSome(
                    claim,
                    lock -> pending.contains(lock)
                            && meter.admitsRepeat(lock, claim.secrets().size()));
        }
    }

    /** On a busy machine a request can be older than the block that holds its claim, so the locks are read again. */
    private Set<LockTerms> stillLocked(List<LockTerms> legs) {
        if (legs.isEmpty()) {
            return Set.of();
        }
        List<LockState> states = chain.states(legs.stream().map(LockTerms::id).toList(), chain.latest());
        return IntStream.range(0, legs.size())
                .filter(i -> states.get(i) == LockState.LOCKED)
                .mapToObj(legs::get)
                .collect(Collectors.toSet());
    }

    private void publishSome(SwapEffect.ClaimLegs claim, Predicate<LockTerms> chosen) {
        List<LockTerms> legs = claim.locks().stream().filter(chosen).toList();
        if (!legs.isEmpty()) {
            publisher.claim(legs, claim.secrets());
        }
    }

    private static <K, V> List<V> drain(Map<K, V> waiting) {
        return waiting.keySet().stream()
                .flatMap(key -> Stream.ofNullable(waiting.remove(key)))
                .toList();
    }
}
