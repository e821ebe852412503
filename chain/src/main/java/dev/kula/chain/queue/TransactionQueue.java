package dev.kula.chain.queue;

import dev.kula.chain.ChainException;
import dev.kula.chain.TransactionPurpose;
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
 * Sees each call through drops, reorganisations, fee spikes and restarts.
 *
 * <p>Claims come first. Every other call must leave the money that is reserved for claims, and gives its nonce to an
 * empty transfer if it cannot keep up with a claim behind it.
 */
final class TransactionQueue {
    private static final Logger LOG = LoggerFactory.getLogger(TransactionQueue.class);
    private static final int PATIENCE_IN_BLOCKS = 2;
    /** Where blocks take a fraction of a second, a transaction needs longer than two of them just to reach a builder. */
    private static final Duration LEAST_PATIENCE = Duration.ofSeconds(2);

    private static final int CALM_RISE_PERCENT = 15;
    private static final int URGENT_RISE_PERCENT = 100;

    private final SenderAccount account;
    private final TransactionStore store;
    private final ChainConfig chain;
    private final Duration reactionTime;
    private final InstantSource clock;
    private final MinedAttemptCounter attempts;
    private final RevertReporter reverts;
    private final NavigableMap<Long, QueuedTransaction> pending = new TreeMap<>();
    private final Map<Long, Instant> sentAt = new HashMap<>();
    private final Set<Long> refused = new HashSet<>();
    private final AccountBudget budget;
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
        this.reactionTime = reactionTime;
        this.clock = clock;
        this.attempts = new MinedAttemptCounter(chain.blockTime(), clock);
        this.reverts = new RevertReporter(account, chain.id());
        this.budget = new AccountBudget(account, chain, Collections.unmodifiableNavigableMap(pending));
        store.load().forEach(this::hold);
    }

    /** Whether a transaction that was signed for this purpose is not yet final, and so may still land. */
    boolean holds(String purpose) {
        return serves(pending.values(), purpose);
    }

    /** Whether a call for this purpose is due: none is pending, and the last one was not mined just now. */
    boolean wants(String purpose) {
        return !holds(purpose) && attempts.mayRepeat(purpose);
    }

    /** As {@link #wants}, for a claim. One that was mined to no effect cannot wait for finality to be tried again. */
    boolean wantsUrgently(String purpose) {
        return !serves(unmined(), purpose) && attempts.mayRepeat(purpose);
    }

    /** How many calls for this purpose have been mined since the process started. */
    int attempts(String purpose) {
        return attempts.count(purpose);
    }

    AccountBudget budget() {
        return budget;
    }

    /** Whether the chain can mine more calls, after those that wait, and still have room for claims in time. */
    boolean hasRoomFor(long gas) {
        long waiting = unmined().stream().mapToLong(each -> each.call().gas()).sum();
        return waiting == 0 || waiting + gas <= account.blockGasLimit() / 2;
    }

    /** Queues calls that are no claims under consecutive nonces, unless they would spend what claims need. */
    void submit(List<UnsignedCall> calls) {
        SenderAccount.Funds funds = account.funds();
        GasFees market = account.marketFees();
        BigInteger money = budget.spare(funds)
                .subtract(budget.reserve(funds, market))
                .subtract(budget.reserveToClear(calls.size(), market));
        long gas = 0;
        for (UnsignedCall call : calls) {
            money = money.subtract(budget.cost(call, BigInteger.ZERO));
            gas += call.gas();
        }
        GasFees fees = market.bidUnder(chain.maxFeePerGas());
        BigInteger affordable = GasFees.replaceable(money.divide(BigInteger.valueOf(gas)), chain.maxFeePerGas());
        if (money.signum() > 0 && affordable.compareTo(fees.max().min(market.baseFee())) >= 0) {
            append(calls, fees.cappedAt(affordable), funds.mined());
        } else {
            LOG.debug("{}: {} waits for more gas money", chain.id(), calls.getLast());
        }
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

    /** Frees the money of every waiting call that is no claim. */
    void cancelAllButClaims(SenderAccount.Funds funds, GasFees market) {
        List.copyOf(pending.tailMap(funds.mined()).values()).stream()
                .filter(waiting -> !isClaim(waiting.call()) && !doesNothing(waiting.call()))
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
            if (!progress.chainTime().isBefore(waiting.call().deadline()) && !doesNothing(waiting.call())) {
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
            BigInteger reserve = stuck.stream().allMatch(each -> isClaim(each.call()))
                    ? BigInteger.ZERO
                    : budget.reserve(funds, market);
            stuck.stream()
                    .filter(each -> each.nonce() >= funds.mined())
                    .forEach(each -> hurry(each, progress.chainTime(), market, funds, reserve));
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

    /** A transaction holds up every later nonce, so it takes on the nearest of their deadlines. */
    private void hurry(
            QueuedTransaction stuck, Instant chainTime, GasFees market, SenderAccount.Funds funds, BigInteger reserve) {
        UnsignedCall call = stuck.call();
        Collection<QueuedTransaction> heldUp = pending.tailMap(stuck.nonce()).values();
        Optional<QueuedTransaction> claim =
                heldUp.stream().filter(queued -> isClaim(queued.call())).findFirst();
        boolean holdsUpClaim = claim.isPresent();
        // A claim has left the money for the nonces before it at its own bid, and a higher one would gain nothing.
        GasFees target = holdsUpClaim && !isClaim(call)
                ? market.cappedAt(claim.get().fees().max())
                : market;
        boolean urgent = heldUp.stream().anyMatch(queued -> isUrgent(queued.call(), chainTime));
        BigInteger money = budget.spare(funds).add(budget.cost(stuck));
        if (!isClaim(call) && !(holdsUpClaim && doesNothing(call))) {
            money = money.subtract(reserve);
        }
        BigInteger affordable =
                isClaim(call) ? mostBidFor(stuck, money, market, funds) : budget.affordableFee(call, money);
        Optional<GasFees> raised = stuck.fees()
                .raised(
                        urgent ? URGENT_RISE_PERCENT : CALM_RISE_PERCENT,
                        target,
                        chain.maxFeePerGas().min(affordable));
        BigInteger bid = raised.orElse(stuck.fees()).max();
        boolean isShortOfMoney = affordable.compareTo(chain.maxFeePerGas()) < 0;
        boolean fallsBehind = bid.compareTo(market.baseFee()) < 0 || (raised.isEmpty() && !isClaim(call));
        boolean isTurnedAway = refused.contains(stuck.nonce()) && !isClaim(call);
        if (holdsUpClaim && ((isShortOfMoney && fallsBehind) || isTurnedAway) && !doesNothing(call)) {
            giveWay(stuck, target);
        } else {
            raised.ifPresentOrElse(fees -> replace(stuck, fees), () -> send(stuck));
        }
    }

    /** A claim may spend the money of other legs to keep up with the market, but not to outbid it. */
    private BigInteger mostBidFor(
            QueuedTransaction claim, BigInteger money, GasFees market, SenderAccount.Funds funds) {
        BigInteger heldByOtherClaims = unmined().stream()
                .filter(other -> isClaim(other.call()) && other.nonce() != claim.nonce())
                .map(budget::cost)
                .reduce(BigInteger.ZERO, BigInteger::add);
        BigInteger kept = budget.reserveBeyond(claim.call().purposes().size(), market)
                .subtract(heldByOtherClaims)
                .max(BigInteger.ZERO);
        BigInteger withOwnMoney = budget.affordableClaimFee(claim.call(), claim.nonce(), money.subtract(kept), funds);
        return budget.affordableClaimFee(claim.call(), claim.nonce(), money, funds)
                .min(withOwnMoney.max(market.max()));
    }

    /** A batch of claims carries only its last deadline, and one of its legs may end much sooner. */
    private boolean isUrgent(UnsignedCall call, Instant chainTime) {
        return chainTime.plus(reactionTime.multipliedBy(2)).isAfter(call.deadline())
                || (isClaim(call) && call.purposes().size() > 1);
    }

    /** Fees that the account cannot pay would strand the nonce, so then the old transaction stands. */
    private void replace(QueuedTransaction stuck, GasFees fees) {
        LOG.info("{}: raising the fee of {} to {} wei", chain.id(), stuck, fees.max());
        QueuedTransaction dearer =
                record(List.of(sign(stuck.nonce(), stuck.call(), fees))).getFirst();
        switch (deliver(dearer)) {
            case UNAFFORDABLE, OVER_FEE_CAP -> publish(List.of(stuck));
            case TOO_LITTLE_GAS -> addGas(dearer);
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
            case TAKEN, REFUSED -> {}
        }
    }

    /** A transaction that the account cannot pay for would block every claim behind it, so it bids less or gives way. */
    private void bidLess(QueuedTransaction transaction) {
        UnsignedCall call = transaction.call();
        GasFees market = account.marketFees();
        BigInteger affordable = budget.affordableFee(call, account.funds().balance());
        if (affordable.signum() > 0
                && affordable.compareTo(market.baseFee()) >= 0
                && affordable.compareTo(transaction.fees().max()) < 0) {
            publish(List.of(sign(transaction.nonce(), call, transaction.fees().cappedAt(affordable))));
        } else if (!doesNothing(call)) {
            giveWay(transaction, transaction.fees());
        }
    }

    /** No fee gets a transaction mined whose limit is too low, so the limit doubles until a node takes it. */
    private void addGas(QueuedTransaction refused) {
        UnsignedCall call = refused.call();
        long gas = Math.min(2 * call.gas(), MinimumGasLimits.MOST);
        if (gas > call.gas()) {
            publish(List.of(sign(refused.nonce(), call.withGas(gas), refused.fees())));
        }
    }

    /**
     * Gives the nonce to an empty transfer. That keeps the call's purposes, since the call may still land in its place.
     * A claim is the exception: a smaller batch must be able to follow at once.
     */
    private void giveWay(QueuedTransaction waiting, GasFees market) {
        UnsignedCall call = waiting.call();
        GasFees fees = waiting.fees()
                .raised(CALM_RISE_PERCENT, market, chain.maxFeePerGas())
                .orElse(waiting.fees());
        List<String> purposes = isClaim(call) ? List.of("cancel " + waiting.nonce()) : call.purposes();
        publish(List.of(sign(waiting.nonce(), nothing(purposes, call.deadline()), fees)));
    }

    private boolean isClaim(UnsignedCall call) {
        return TransactionPurpose.CLAIM.describes(call.purposes().getFirst()) && !doesNothing(call);
    }

    private boolean doesNothing(UnsignedCall call) {
        return call.to().equals(account.address());
    }

    private SenderAccount.Delivery deliver(QueuedTransaction transaction) {
        sentAt.put(transaction.nonce(), clock.instant());
        reverts.expect(transaction);
        SenderAccount.Delivery delivery = account.send(transaction);
        if (delivery == SenderAccount.Delivery.REFUSED) {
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

    /** A failure here is not passed on. The next turn skips the question, in case it makes the node hang. */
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
