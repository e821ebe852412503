package dev.kula.chain.queue;

import dev.kula.chain.ChainException;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.network.ChainConfig;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gets each call mined despite dropped transactions, reorganisations, fee spikes and restarts.
 *
 * <p>Claims come first. Every other call must leave the money that is reserved for claims. If such a call cannot match
 * the fees of a claim queued behind it, an empty transfer replaces it. This class keeps the nonces, and {@link
 * BidPolicy} decides the fees.
 */
final class TransactionQueue {
    private static final Logger LOG = LoggerFactory.getLogger(TransactionQueue.class);
    private static final int PATIENCE_IN_BLOCKS = 2;
    /** Where blocks take a fraction of a second, a transaction needs longer than two of them just to reach a builder. */
    private static final Duration LEAST_PATIENCE = Duration.ofSeconds(2);

    /** This bounds the empty transfers that a node can cause by saying that every nonce is held. */
    private static final int MOST_NONCES_PASSED = 64;

    private final SenderAccount account;
    private final TransactionStore store;
    private final ChainConfig chain;
    private final InstantSource clock;
    private final MinedAttemptCounter attempts;
    private final RevertReporter reverts;
    private final NavigableMap<Long, QueuedTransaction> pending = new TreeMap<>();
    private final Map<Long, Instant> sentAt = new HashMap<>();
    private final Set<Long> refused = new HashSet<>();
    private final AccountBudget budget;
    private final BidPolicy bids;
    private long nextNonce;
    private long mined;
    private boolean finalCountFailed;

    TransactionQueue(
            SenderAccount account,
            TransactionStore store,
            ChainConfig chain,
            Duration reactionTime,
            InstantSource clock) {
        this.account = account;
        this.store = store;
        this.chain = chain;
        this.clock = clock;
        this.attempts = new MinedAttemptCounter(chain.blockTime(), reactionTime, clock);
        this.reverts = new RevertReporter(account, chain.id(), attempts::noteReverted);
        NavigableMap<Long, QueuedTransaction> view = Collections.unmodifiableNavigableMap(pending);
        this.budget = new AccountBudget(account, chain, view);
        this.bids = new BidPolicy(account.address(), chain.maxFeePerGas(), reactionTime, budget, view);
        store.load().forEach(this::hold);
    }

    /** Whether a transaction that was signed for this purpose is not yet final, and so may still land. */
    boolean holds(String purpose) {
        return serves(pending.values(), purpose);
    }

    /** Whether a call for this purpose may be sent: none is pending, and the back-off after the last one is over. */
    boolean wants(String purpose) {
        return !holds(purpose) && attempts.mayRepeat(purpose);
    }

    /** Like {@link #wants}, for a claim. A claim that was mined but failed is retried without waiting for finality. */
    boolean wantsUrgently(String purpose) {
        return !serves(unmined(), purpose) && attempts.mayRepeat(purpose);
    }

    /** Whether a call to this contract is in no block yet. */
    boolean awaitsCallTo(Address contract) {
        return unmined().stream().anyMatch(each -> each.call().to().equals(contract));
    }

    /** How many calls for this purpose have been mined since the process started. */
    int attempts(String purpose) {
        return attempts.count(purpose);
    }

    AccountBudget budget() {
        return budget;
    }

    /** Whether more gas can be queued while still leaving room in the next blocks for claims. */
    boolean hasRoomFor(long gas) {
        long waiting = unmined().stream().mapToLong(each -> each.call().gas()).sum();
        return waiting == 0 || waiting + gas <= account.blockGasLimit() / 2;
    }

    /** Queues calls other than claims under consecutive nonces, unless they would spend the money that claims need. */
    void submit(List<UnsignedCall> calls) {
        SenderAccount.Funds funds = account.funds();
        bids.firstBid(calls, funds, account.marketFees())
                .ifPresentOrElse(
                        fees -> append(calls, fees, funds.mined()),
                        () -> LOG.debug("{}: {} waits for more gas money", chain.id(), calls.getLast()));
    }

    /** Queues a claim that the caller has found to be affordable at these fees. It bids more if it has lost a nonce. */
    void appendClaim(UnsignedCall claim, GasFees fees, GasFees market, SenderAccount.Funds funds) {
        GasFees bid = bids.afterLostNonces(claim, fees, attempts.lostNonces(claim), market, funds);
        append(List.of(claim), bid, funds.mined());
    }

    /** Queues calls that the caller has found to be affordable. */
    void append(List<UnsignedCall> calls, GasFees fees, long minedCount) {
        noteMined(minedCount);
        long nonce = Math.max(nextNonce, mined);
        List<QueuedTransaction> signed = new ArrayList<>();
        for (UnsignedCall call : calls) {
            signed.add(sign(nonce++, call, fees));
        }
        publish(signed);
    }

    /** Replaces every unmined call other than a claim with an empty transfer, to free its money. */
    void cancelAllButClaims(SenderAccount.Funds funds, GasFees market) {
        List.copyOf(pending.tailMap(funds.mined()).values()).stream()
                .filter(waiting -> !bids.isClaim(waiting.call()) && !bids.doesNothing(waiting.call()))
                .forEach(waiting -> giveWay(waiting, market));
    }

    void tend() {
        if (pending.isEmpty() && reverts.isDone()) {
            return;
        }
        SenderAccount.Progress progress = account.progress();
        noteMined(progress.mined());
        fillGaps();
        List<QueuedTransaction> stuck = new ArrayList<>();
        for (QueuedTransaction waiting : List.copyOf(unmined())) {
            Instant sent = sentAt.get(waiting.nonce());
            if (!progress.chainTime().isBefore(waiting.call().deadline()) && !bids.doesNothing(waiting.call())) {
                giveWay(waiting, waiting.fees());
            } else if (sent == null) {
                send(waiting);
            } else if (Duration.between(sent, clock.instant()).abs().compareTo(patience()) >= 0) {
                stuck.add(waiting);
            }
        }
        if (!stuck.isEmpty()) {
            GasFees market = account.marketFees();
            SenderAccount.Funds funds = account.funds();
            BigInteger reserve = stuck.stream().allMatch(each -> bids.isPriorityClaim(each.call()))
                    ? BigInteger.ZERO
                    : budget.reserve(funds, market);
            BigInteger lowPriorityReserve = stuck.stream().anyMatch(each -> budget.isLowPriority(each.call()))
                    ? reserve.max(budget.lowPriorityReserve(funds, market))
                    : reserve;
            var now = new BidPolicy.Conditions(progress.chainTime(), mined, market, funds, reserve, lowPriorityReserve);
            stuck.stream().filter(each -> each.nonce() >= funds.mined()).forEach(each -> hurry(each, now));
        }
        reverts.report(mined);
        forgetWhatIsFinal();
    }

    boolean isIdle() {
        return pending.isEmpty();
    }

    private void noteMined(long count) {
        mined = count;
        pending.headMap(mined).values().forEach(attempts::noteMined);
    }

    /** A reorganisation can undo a transaction that another program sent from this account, and leave its nonce free. */
    private void fillGaps() {
        for (long nonce = mined; !pending.isEmpty() && nonce < pending.lastKey(); nonce++) {
            QueuedTransaction next = pending.ceilingEntry(nonce).getValue();
            if (next.nonce() != nonce && clock.instant().isAfter(next.signedAt().plus(patience()))) {
                publish(List.of(
                        sign(nonce, nothing(List.of("gap " + nonce), next.call().deadline()), next.fees())));
            }
        }
    }

    private void hurry(QueuedTransaction stuck, BidPolicy.Conditions now) {
        switch (bids.whenStuck(stuck, refused.contains(stuck.nonce()), now)) {
            case BidPolicy.Decision.Raise(GasFees fees) -> replace(stuck, fees);
            case BidPolicy.Decision.Resend() -> send(stuck);
            case BidPolicy.Decision.GiveWay(GasFees target) -> giveWay(stuck, target);
        }
    }

    /**
     * Re-signs with higher fees. If the account cannot pay them, the old transaction is restored, so that the nonce is
     * not blocked.
     */
    private void replace(QueuedTransaction stuck, GasFees fees) {
        LOG.info("{}: raising the fee of {} to {} wei", chain.id(), stuck, fees.max());
        QueuedTransaction dearer =
                record(List.of(sign(stuck.nonce(), stuck.call(), fees))).getFirst();
        switch (deliver(dearer)) {
            case UNAFFORDABLE, OVER_FEE_CAP -> publish(List.of(stuck));
            case TOO_LITTLE_GAS -> addGas(dearer);
            case NONCE_HELD -> moveClaimBehindRival(dearer);
            case TAKEN, REFUSED -> {}
        }
    }

    private void publish(List<QueuedTransaction> signed) {
        record(signed).forEach(this::send);
    }

    private List<QueuedTransaction> record(List<QueuedTransaction> signed) {
        List<QueuedTransaction> recorded = new ArrayList<>();
        for (QueuedTransaction next : signed) {
            QueuedTransaction replaced = pending.get(next.nonce());
            BigInteger earlier = replaced == null ? BigInteger.ZERO : budget.mostCost(replaced);
            recorded.add(earlier.compareTo(budget.cost(next)) > 0 ? next.replacing(earlier) : next);
        }
        store.save(recorded);
        recorded.forEach(this::hold);
        return recorded;
    }

    private void send(QueuedTransaction transaction) {
        switch (deliver(transaction)) {
            case UNAFFORDABLE, OVER_FEE_CAP -> bidLess(transaction);
            case TOO_LITTLE_GAS -> addGas(transaction);
            case NONCE_HELD -> moveClaimBehindRival(transaction);
            case TAKEN, REFUSED -> {}
        }
    }

    /**
     * Moves a claim to the first nonce that no other program with the same key holds, since it may be unable to outbid
     * one. Each nonce that it passes gets an empty transfer. That is sent only if the nonce stays unused, and so clears
     * the way when the rival is stuck, dropped or undone.
     */
    private void moveClaimBehindRival(QueuedTransaction refusedCall) {
        UnsignedCall call = refusedCall.call();
        GasFees fees = refusedCall.fees();
        long held = refusedCall.nonce();
        while (bids.isClaim(call) && emptyTransfersWaiting() < MOST_NONCES_PASSED) {
            QueuedTransaction filler = sign(held, nothing(List.of("cancel " + held), call.deadline()), fees);
            QueuedTransaction moved = record(List.of(filler, sign(Math.max(nextNonce, mined), call, fees)))
                    .getLast();
            // After any other refusal the claim waits its turn as a stuck one, since the rival may free its money.
            if (deliver(moved) != SenderAccount.Delivery.NONCE_HELD) {
                return;
            }
            held = moved.nonce();
        }
    }

    private long emptyTransfersWaiting() {
        return unmined().stream().filter(each -> bids.doesNothing(each.call())).count();
    }

    /**
     * An unaffordable transaction would block every claim behind it, so its fee is lowered, or an empty transfer
     * replaces it.
     */
    private void bidLess(QueuedTransaction transaction) {
        UnsignedCall call = transaction.call();
        Optional<GasFees> lower =
                bids.lowerBid(transaction, account.marketFees(), account.funds().balance());
        if (lower.isPresent()) {
            publish(List.of(sign(transaction.nonce(), call, lower.get())));
        } else if (!bids.doesNothing(call)) {
            giveWay(transaction, transaction.fees());
        }
    }

    /**
     * A transaction whose gas limit is too low is never mined at any fee, so the limit doubles until a node accepts it.
     */
    private void addGas(QueuedTransaction refused) {
        UnsignedCall call = refused.call();
        long gas = Math.min(2 * call.gas(), MinimumGasLimits.MOST);
        if (gas > call.gas()) {
            publish(List.of(sign(refused.nonce(), call.withGas(gas), refused.fees())));
        }
    }

    /**
     * Replaces a transaction with an empty transfer. The transfer keeps the call's purposes, since the call may still
     * be mined instead. A claim's purposes are dropped, so that a smaller batch can follow at once.
     */
    private void giveWay(QueuedTransaction waiting, GasFees market) {
        UnsignedCall call = waiting.call();
        GasFees fees = bids.bidToCancel(waiting, market);
        List<String> purposes = bids.isClaim(call) ? List.of("cancel " + waiting.nonce()) : call.purposes();
        publish(List.of(sign(waiting.nonce(), nothing(purposes, call.deadline()), fees)));
    }

    private SenderAccount.Delivery deliver(QueuedTransaction transaction) {
        sentAt.put(transaction.nonce(), clock.instant());
        reverts.expect(transaction);
        SenderAccount.Delivery delivery = account.send(transaction);
        if (delivery == SenderAccount.Delivery.REFUSED || delivery == SenderAccount.Delivery.NONCE_HELD) {
            refused.add(transaction.nonce());
        } else {
            refused.remove(transaction.nonce());
        }
        if (delivery == SenderAccount.Delivery.OVER_FEE_CAP) {
            budget.noteOverFeeCap(transaction);
        }
        return delivery;
    }

    private UnsignedCall nothing(List<String> purposes, Instant deadline) {
        long gas = MinimumGasLimits.TRANSFER + account.dataCharge().gas();
        return new UnsignedCall(purposes, account.address(), BigInteger.ZERO, "0x", gas, deadline);
    }

    private QueuedTransaction sign(long nonce, UnsignedCall call, GasFees fees) {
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

    /** A failure here is swallowed. The next call then skips the query, in case it is what makes the node hang. */
    private void forgetWhatIsFinal() {
        if (finalCountFailed || pending.headMap(mined).isEmpty()) {
            finalCountFailed = false;
            return;
        }
        long finalCount;
        try {
            finalCount = Math.min(mined, account.finalCount());
        } catch (ChainException e) {
            LOG.debug("{}: cannot tell which transactions are final: {}", chain.id(), e.getMessage());
            finalCountFailed = true;
            return;
        }
        Map<Long, QueuedTransaction> done = pending.headMap(finalCount);
        if (!done.isEmpty()) {
            store.forgetBelow(finalCount);
            sentAt.keySet().removeAll(done.keySet());
            refused.removeAll(done.keySet());
            done.clear();
        }
    }

    private Collection<QueuedTransaction> unmined() {
        return pending.tailMap(mined).values();
    }

    private static boolean serves(Collection<QueuedTransaction> transactions, String purpose) {
        return transactions.stream().anyMatch(each -> each.call().purposes().contains(purpose));
    }

    private Duration patience() {
        return Collections.max(List.of(chain.blockTime().multipliedBy(PATIENCE_IN_BLOCKS), LEAST_PATIENCE));
    }
}
