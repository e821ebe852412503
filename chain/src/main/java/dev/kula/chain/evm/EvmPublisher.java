package dev.kula.chain.evm;

import dev.kula.chain.Publisher;
import dev.kula.chain.queue.Call;
import dev.kula.chain.queue.TransactionQueue;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.Kind;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.Refund;
import dev.kula.protocol.lock.Terms;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Turns locks, claims and refunds into the calls of one account's queue. */
final class EvmPublisher implements Publisher {
    /** A lock that reverts, as one of a token that takes a fee does, would only burn more gas. */
    private static final int MOST_LOCK_ATTEMPTS = 2;
    /** Funds are safe while a refund waits, so its fees need not race. */
    private static final Instant NO_HURRY = Instant.ofEpochSecond((1L << 40) - 1);

    private final EvmChain chain;
    private final Address htlc;
    private final HtlcCalls calls;
    private final TransactionQueue queue;

    EvmPublisher(EvmChain chain, HtlcCalls calls, TransactionQueue queue) {
        this.chain = chain;
        this.htlc = chain.config().htlc();
        this.calls = calls;
        this.queue = queue;
    }

    @Override
    public synchronized void lock(Terms terms, Bytes32 swap) {
        String purpose = purpose("lock", terms);
        if (!queue.wants(purpose) || queue.attempts(purpose) >= MOST_LOCK_ATTEMPTS) {
            return;
        }
        ChainAsset asset = terms.amount().asset();
        List<Call> steps = new ArrayList<>();
        if (asset.kind() == Kind.ERC20) {
            // USDT and its like refuse to change an allowance that is not zero.
            if (chain.askToken(asset.contract(), TokenCalls.allowance(terms.sender(), htlc))
                            .signum()
                    > 0) {
                steps.add(approval(terms, BigInteger.ZERO));
            }
            steps.add(approval(terms, terms.amount().units()));
        }
        BigInteger value = asset.kind() == Kind.NATIVE ? terms.amount().units() : BigInteger.ZERO;
        steps.add(
                asset.kind().hasTokenId()
                        ? new Call(
                                List.of(purpose),
                                asset.contract(),
                                value,
                                TokenCalls.sendWithTerms(terms, swap, htlc),
                                Gas.LOCK,
                                terms.deadline())
                        : new Call(List.of(purpose), htlc, value, calls.lock(terms, swap), Gas.LOCK, terms.deadline()));
        queue.submit(steps);
    }

    private Call approval(Terms terms, BigInteger units) {
        return new Call(
                List.of(purpose("approve " + units + " for", terms)),
                terms.amount().asset().contract(),
                BigInteger.ZERO,
                TokenCalls.approve(htlc, units),
                Gas.APPROVE,
                terms.deadline());
    }

    @Override
    public synchronized void claim(List<Terms> locks, List<Secret> secrets) {
        for (List<Terms> batch : batches(locks.stream()
                .filter(lock -> queue.wants(purpose("claim", lock)))
                .toList())) {
            Instant deadline = batch.stream()
                    .map(Terms::deadline)
                    .min(Comparator.naturalOrder())
                    .orElseThrow();
            submit("claim", batch, calls.claim(batch, secrets), Gas.close(batch.size(), secrets.size()), deadline);
        }
    }

    @Override
    public synchronized void refund(List<Refund> refunds) {
        for (List<Refund> batch : batches(refunds.stream()
                .filter(refund -> queue.wants(purpose("refund", refund.terms())))
                .toList())) {
            submit(
                    "refund",
                    batch.stream().map(Refund::terms).toList(),
                    calls.refund(batch),
                    Gas.close(batch.size(), 0),
                    NO_HURRY);
        }
    }

    @Override
    public synchronized void withdraw(Terms terms, Address to) {
        if (queue.wants(purpose("withdraw", terms))) {
            submit("withdraw", List.of(terms), calls.withdraw(terms, to), Gas.WITHDRAW, NO_HURRY);
        }
    }

    private void submit(String verb, List<Terms> locks, String data, long gas, Instant deadline) {
        List<String> purposes = locks.stream().map(lock -> purpose(verb, lock)).toList();
        queue.submit(List.of(new Call(purposes, htlc, BigInteger.ZERO, data, gas, deadline)));
    }

    private static String purpose(String verb, Terms lock) {
        return verb + " " + lock.id();
    }

    private static <T> List<List<T>> batches(List<T> items) {
        return IntStream.iterate(0, from -> from < items.size(), from -> from + Gas.LEGS_A_BATCH)
                .mapToObj(from -> items.subList(from, Math.min(items.size(), from + Gas.LEGS_A_BATCH)))
                .toList();
    }

    @Override
    public void tend() {
        queue.tend();
    }

    @Override
    public boolean isIdle() {
        return queue.isIdle();
    }
}
