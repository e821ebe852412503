package dev.kula.chain.queue;

import dev.kula.protocol.network.ChainConfig;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sees each call through drops, reorganisations, fee spikes and restarts. */
public final class TransactionQueue {
    private static final Logger LOG = LoggerFactory.getLogger(TransactionQueue.class);
    private static final int PATIENCE_IN_BLOCKS = 2;
    private static final int CALM_RISE_PERCENT = 15;
    private static final int URGENT_RISE_PERCENT = 100;
    private static final int PURPOSES_REMEMBERED = 4096;
    private static final long PLAIN_TRANSFER_GAS = 21_000;

    private final Account account;
    private final TransactionStore store;
    private final ChainConfig chain;
    private final Duration reactionTime;
    private final InstantSource clock;
    private final NavigableMap<Long, QueuedTransaction> pending = new TreeMap<>();
    private final Map<Long, Instant> sentAt = new HashMap<>();
    private final LinkedHashMap<String, Attempts> finished = new LinkedHashMap<>();
    private long nextNonce;

    private record Attempts(int count, Instant notAgainBefore) {}

    public TransactionQueue(
            Account account, TransactionStore store, ChainConfig chain, Duration reactionTime, InstantSource clock) {
        this.account = account;
        this.store = store;
        this.chain = chain;
        this.reactionTime = reactionTime;
        this.clock = clock;
        store.load().forEach(this::hold);
    }

    /** Whether a call for this purpose would be taken: none is pending, and the last one did not end just now. */
    public synchronized boolean wants(String purpose) {
        Attempts earlier = finished.get(purpose);
        return pending.values().stream()
                        .noneMatch(queued -> queued.call().purposes().contains(purpose))
                && (earlier == null || !clock.instant().isBefore(earlier.notAgainBefore()));
    }

    /** How many calls for this purpose have become final since the process started. */
    public synchronized int attempts(String purpose) {
        Attempts earlier = finished.get(purpose);
        return earlier == null ? 0 : earlier.count();
    }

    /** Queues the calls under consecutive nonces. Ask {@link #wants} first. */
    public synchronized void submit(List<Call> calls) {
        Account.Progress progress = account.progress();
        Fees fees = account.marketFees().cappedAt(chain.maxFeePerGas());
        long nonce = Math.max(nextNonce, progress.mined());
        List<QueuedTransaction> signed = new ArrayList<>();
        for (Call call : calls) {
            signed.add(sign(nonce++, call, fees));
        }
        publish(signed);
    }

    public synchronized void tend() {
        if (pending.isEmpty()) {
            return;
        }
        Account.Progress progress = account.progress();
        forgetBelow(progress.finalized());
        fillGaps(progress.mined());
        for (QueuedTransaction waiting :
                List.copyOf(pending.tailMap(progress.mined()).values())) {
            Instant sent = sentAt.get(waiting.nonce());
            if (!progress.chainTime().isBefore(waiting.call().deadline()) && !doesNothing(waiting.call())) {
                giveWay(waiting);
            } else if (sent == null) {
                send(waiting);
            } else if (Duration.between(sent, clock.instant()).abs().compareTo(patience()) >= 0) {
                hurry(waiting, progress.chainTime());
            }
        }
    }

    public synchronized boolean isIdle() {
        return pending.isEmpty();
    }

    /** A reorganisation can undo a transaction that another program sent from this account, and leave its nonce free. */
    private void fillGaps(long mined) {
        for (long nonce = mined; !pending.isEmpty() && nonce < pending.lastKey(); nonce++) {
            QueuedTransaction next = pending.ceilingEntry(nonce).getValue();
            if (next.nonce() != nonce && clock.instant().isAfter(next.signedAt().plus(patience()))) {
                publish(List.of(
                        sign(nonce, nothing(List.of("gap " + nonce), next.call().deadline()), next.fees())));
            }
        }
    }

    /** A transaction holds up every later nonce, so it takes on the nearest of their deadlines. */
    private void hurry(QueuedTransaction stuck, Instant chainTime) {
        boolean urgent = pending.tailMap(stuck.nonce()).values().stream()
                .anyMatch(queued -> chainTime
                        .plus(reactionTime.multipliedBy(2))
                        .isAfter(queued.call().deadline()));
        stuck.fees()
                .raised(urgent ? URGENT_RISE_PERCENT : CALM_RISE_PERCENT, account.marketFees(), chain.maxFeePerGas())
                .ifPresentOrElse(fees -> replace(stuck, fees), () -> send(stuck));
    }

    /** Fees that the account cannot pay would strand the nonce, so then the old transaction stands. */
    private void replace(QueuedTransaction stuck, Fees fees) {
        LOG.info("{}: raising the fee of {} to {} wei", chain.id(), stuck, fees.max());
        QueuedTransaction dearer = sign(stuck.nonce(), stuck.call(), fees);
        record(List.of(dearer));
        if (deliver(dearer) == Account.Delivery.UNAFFORDABLE) {
            publish(List.of(stuck));
        }
    }

    private void publish(List<QueuedTransaction> signed) {
        record(signed);
        signed.forEach(this::send);
    }

    private void record(List<QueuedTransaction> signed) {
        store.save(signed);
        signed.forEach(this::hold);
    }

    /** A transaction that the account cannot pay for would block every claim behind it, so it bids less or gives way. */
    private void send(QueuedTransaction transaction) {
        Call call = transaction.call();
        if (deliver(transaction) != Account.Delivery.UNAFFORDABLE) {
            return;
        }
        BigInteger affordable = account.balance().subtract(call.value()).divide(BigInteger.valueOf(call.gas()));
        boolean coversTheBaseFee =
                affordable.shiftLeft(1).compareTo(account.marketFees().max()) >= 0;
        if (coversTheBaseFee && affordable.compareTo(transaction.fees().max()) < 0) {
            publish(List.of(sign(transaction.nonce(), call, transaction.fees().cappedAt(affordable))));
        } else if (!doesNothing(call)) {
            giveWay(transaction);
        }
    }

    /** Past its deadline a lock only burns gas, and a claim only gives secrets away. */
    private void giveWay(QueuedTransaction useless) {
        Fees fees = useless.fees()
                .raised(CALM_RISE_PERCENT, useless.fees(), chain.maxFeePerGas())
                .orElse(useless.fees());
        publish(List.of(sign(
                useless.nonce(),
                nothing(useless.call().purposes(), useless.call().deadline()),
                fees)));
    }

    private boolean doesNothing(Call call) {
        return call.to().equals(account.address());
    }

    private Account.Delivery deliver(QueuedTransaction transaction) {
        sentAt.put(transaction.nonce(), clock.instant());
        return account.send(transaction);
    }

    private Call nothing(List<String> purposes, Instant deadline) {
        return new Call(purposes, account.address(), BigInteger.ZERO, "0x", PLAIN_TRANSFER_GAS, deadline);
    }

    private QueuedTransaction sign(long nonce, Call call, Fees fees) {
        return new QueuedTransaction(
                nonce,
                call,
                fees,
                account.sign(nonce, call, fees),
                clock.instant().truncatedTo(ChronoUnit.SECONDS));
    }

    private void hold(QueuedTransaction transaction) {
        pending.put(transaction.nonce(), transaction);
        nextNonce = Math.max(nextNonce, transaction.nonce() + 1);
    }

    /** A call that is asked for again after it became final has failed, so each repeat waits longer. */
    private void forgetBelow(long nonce) {
        Map<Long, QueuedTransaction> done = pending.headMap(nonce);
        if (done.isEmpty()) {
            return;
        }
        store.forgetBelow(nonce);
        for (QueuedTransaction transaction : done.values()) {
            for (String purpose : transaction.call().purposes()) {
                int count = attempts(purpose) + 1;
                finished.putLast(
                        purpose,
                        new Attempts(
                                count,
                                clock.instant().plus(chain.blockTime().multipliedBy(1L << Math.min(count - 1, 10)))));
            }
            sentAt.remove(transaction.nonce());
        }
        done.clear();
        while (finished.size() > PURPOSES_REMEMBERED) {
            finished.pollFirstEntry();
        }
    }

    private Duration patience() {
        return chain.blockTime().multipliedBy(PATIENCE_IN_BLOCKS);
    }
}
