package dev.kula.coordinator.settle;

import dev.kula.chain.Publisher;
import dev.kula.coordinator.swap.Effect;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.Refund;
import dev.kula.protocol.lock.Terms;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Pays for claims and refunds on one chain. Requests wait here, merged, for the thread that calls {@link #publish}. */
public final class Relayer {
    private final Publisher publisher;
    private final Map<Bytes32, Effect.ClaimLegs> claims = new ConcurrentHashMap<>();
    private final Map<Terms, Refund> refunds = new ConcurrentHashMap<>();
    private final Runnable hurry;

    /** {@code hurry} is the quick action that has {@link #publish} called at once. */
    public Relayer(Publisher publisher, Runnable hurry) {
        this.publisher = publisher;
        this.hurry = hurry;
    }

    /** A claim must make the very next block. */
    void claim(Bytes32 swap, Effect.ClaimLegs claim) {
        claims.put(swap, claim);
        hurry.run();
    }

    /** A refund can wait a poll for others to share its transaction. */
    void refund(Refund refund) {
        refunds.put(refund.terms(), refund);
    }

    /** What a failure drops here is still due, so its swap asks for it again. */
    public void publish() {
        try {
            drain(claims).forEach(claim -> publisher.claim(claim.locks(), claim.secrets()));
            publisher.refund(drain(refunds));
        } finally {
            publisher.tend();
        }
    }

    private static <K, V> List<V> drain(Map<K, V> waiting) {
        return waiting.keySet().stream()
                .flatMap(key -> Stream.ofNullable(waiting.remove(key)))
                .toList();
    }
}
