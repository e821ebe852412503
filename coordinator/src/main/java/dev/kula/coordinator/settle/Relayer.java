package dev.kula.coordinator.settle;

import dev.kula.chain.TransactionPublisher;
import dev.kula.chain.TransactionPurpose;
import dev.kula.coordinator.swap.SwapEffect;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Pays for claims and refunds on one chain, within its budget; the parties close any other locks themselves. Requests
 * are queued without duplicates until a thread calls {@link #publish}.
 */
public final class Relayer {
    private final TransactionPublisher publisher;
    private final RelayerGasMeter meter;
    private final Map<Bytes32, SwapEffect.ClaimLegs> claims = new ConcurrentHashMap<>();
    private final Map<LockTerms, RefundRequest> refunds = new ConcurrentHashMap<>();
    private final Runnable wakePublisher;

    /**
     * Creates a relayer.
     *
     * @param meter the store that the publisher's queue writes to
     * @param wakePublisher must return quickly, and cause {@link #publish} to be called at once
     */
    public Relayer(TransactionPublisher publisher, RelayerGasMeter meter, Runnable wakePublisher) {
        this.meter = meter;
        this.publisher = publisher;
        this.wakePublisher = wakePublisher;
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
            publisher.refund(drain(refunds).stream()
                    .filter(refund -> !publisher.isPending(TransactionPurpose.REFUND, refund.terms()))
                    .filter(refund -> meter.admits(TransactionPurpose.REFUND, refund.terms(), 0))
                    .toList());
        } finally {
            meter.endPass();
            publisher.tend();
        }
        meter.readReceipts();
    }

    /**
     * New claims go first. A pending claim is resent only if it was mined and failed, so it must not use up the budget
     * for new ones.
     */
    private void publishClaims(List<SwapEffect.ClaimLegs> due) {
        Set<LockTerms> pending = due.stream()
                .flatMap(claim -> claim.locks().stream())
                .filter(lock -> publisher.isPending(TransactionPurpose.CLAIM, lock))
                .collect(Collectors.toSet());
        for (SwapEffect.ClaimLegs claim : due) {
            publishSome(
                    claim,
                    lock -> !pending.contains(lock)
                            && meter.admits(
                                    TransactionPurpose.CLAIM,
                                    lock,
                                    claim.secrets().size()));
        }
        for (SwapEffect.ClaimLegs claim : due) {
            publishSome(
                    claim,
                    lock -> pending.contains(lock)
                            && meter.admitsRepeat(lock, claim.secrets().size()));
        }
    }

    private void publishSome(SwapEffect.ClaimLegs claim, Predicate<LockTerms> chosen) {
        List<LockTerms> locks = claim.locks().stream().filter(chosen).toList();
        if (!locks.isEmpty()) {
            publisher.claim(locks, claim.secrets());
        }
    }

    private static <K, V> List<V> drain(Map<K, V> waiting) {
        return waiting.keySet().stream()
                .flatMap(key -> Stream.ofNullable(waiting.remove(key)))
                .toList();
    }
}
