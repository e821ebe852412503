package dev.kula.chain.queue;

import dev.kula.chain.TransactionPurpose;
import dev.kula.protocol.crypto.Address;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;

/** Decides what a queue's transactions bid, and which must give way to a claim. It signs and sends nothing. */
final class BidPolicy {
    private static final int CALM_RISE_PERCENT = 15;
    private static final int URGENT_RISE_PERCENT = 100;

    private final Address sender;
    private final BigInteger ceiling;
    private final Duration reactionTime;
    private final AccountBudget budget;
    private final NavigableMap<Long, QueuedTransaction> pending;

    /** What to do about a transaction that is not being mined. */
    sealed interface Decision {
        /** Sign the same call with these higher fees. */
        record Raise(GasFees fees) implements Decision {}

        /** Send it again as it is, since it cannot bid more. */
        record Resend() implements Decision {}

        /** Replace it with an empty transfer that aims for these fees. */
        record GiveWay(GasFees target) implements Decision {}
    }

    /**
     * The chain and the account, read once for all the transactions that are stuck.
     *
     * @param mined the account's count of mined transactions when the queue last looked
     * @param reserve the money that other calls must leave for claims
     * @param lowPriorityReserve the same for calls of low priority
     */
    record Conditions(
            Instant chainTime,
            long mined,
            GasFees market,
            SenderAccount.Funds funds,
            BigInteger reserve,
            BigInteger lowPriorityReserve) {}

    /** {@code pending} is a live view of the transactions that are not yet final, by nonce. */
    BidPolicy(
            Address sender,
            BigInteger ceiling,
            Duration reactionTime,
            AccountBudget budget,
            NavigableMap<Long, QueuedTransaction> pending) {
        this.sender = sender;
        this.ceiling = ceiling;
        this.reactionTime = reactionTime;
        this.budget = budget;
        this.pending = pending;
    }

    /** The fees for new calls other than claims, or empty if they would spend the money that claims need. */
    Optional<GasFees> firstBid(List<UnsignedCall> calls, SenderAccount.Funds funds, GasFees market) {
        BigInteger money =
                budget.spare(funds).subtract(budget.reserve(funds, market)).subtract(budget.reserveFor(calls, market));
        long gas = 0;
        for (UnsignedCall call : calls) {
            money = money.subtract(budget.cost(call, BigInteger.ZERO));
            gas += call.gas();
        }
        GasFees fees = market.bidUnder(ceiling);
        BigInteger affordable = GasFees.replaceable(money.divide(BigInteger.valueOf(gas)), ceiling);
        return money.signum() > 0 && affordable.compareTo(fees.max().min(market.baseFee())) >= 0
                ? Optional.of(fees.cappedAt(affordable))
                : Optional.empty();
    }

    /**
     * A stuck transaction blocks every later nonce, so it is as urgent as the most urgent of them.
     *
     * @param wasRefused whether the nodes refused it when it was last sent
     */
    Decision whenStuck(QueuedTransaction stuck, boolean wasRefused, Conditions now) {
        UnsignedCall call = stuck.call();
        GasFees market = now.market();
        Collection<QueuedTransaction> heldUp = pending.tailMap(stuck.nonce()).values();
        boolean hasPriority = isPriorityClaim(call);
        // A claim of low priority yields only to one that has priority. Any other call yields to every claim.
        Optional<QueuedTransaction> claim = heldUp.stream()
                .filter(queued -> isClaim(call) ? isPriorityClaim(queued.call()) : isClaim(queued.call()))
                .findFirst();
        boolean holdsUpClaim = claim.isPresent();
        // A claim reserves money for the nonces before it at its own bid, and bidding more than the claim would gain
        // nothing.
        GasFees target = holdsUpClaim && !hasPriority
                ? market.cappedAt(claim.get().fees().max())
                : market;
        boolean urgent = heldUp.stream().anyMatch(queued -> isUrgent(queued.call(), now.chainTime()));
        boolean clearsWayForClaim = holdsUpClaim && doesNothing(call);
        BigInteger affordable = mostBidWhenStuck(stuck, now);
        Optional<GasFees> raised =
                stuck.fees().raised(urgent ? URGENT_RISE_PERCENT : CALM_RISE_PERCENT, target, ceiling.min(affordable));
        if (raised.isEmpty() && wasRefused && clearsWayForClaim) {
            // A stuck rival has a lower maximum, so only its tip can be what keeps this transfer out.
            raised = stuck.fees().withTipRaised(URGENT_RISE_PERCENT);
        }
        BigInteger bid = raised.orElse(stuck.fees()).max();
        boolean isShortOfMoney = affordable.compareTo(ceiling) < 0;
        // A claim of any priority that can no longer be mined makes room for a smaller batch of its own legs.
        boolean isPricedOut = isShortOfMoney && bid.compareTo(market.baseFee()) < 0;
        boolean mustYield = holdsUpClaim && !hasPriority && (wasRefused || (isShortOfMoney && raised.isEmpty()));
        if (((isPricedOut && (holdsUpClaim || isClaim(call))) || mustYield) && !doesNothing(call)) {
            return new Decision.GiveWay(target);
        }
        return raised.<Decision>map(Decision.Raise::new).orElseGet(Decision.Resend::new);
    }

    /**
     * The highest fee that a stuck transaction may bid. An empty transfer burns its whole bid, so it may use all the money
     * only for a claim that has priority. For any other claim it may just outbid that claim.
     */
    private BigInteger mostBidWhenStuck(QueuedTransaction stuck, Conditions now) {
        UnsignedCall call = stuck.call();
        BigInteger money = budget.spare(now.funds()).add(budget.cost(stuck));
        if (isPriorityClaim(call)) {
            return mostBidFor(call, stuck.nonce(), money, now.mined(), now.market(), now.funds());
        }
        BigInteger kept = budget.isLowPriority(call) ? now.lowPriorityReserve() : now.reserve();
        BigInteger withFreeMoney = budget.affordableFee(call, money.subtract(kept));
        if (!doesNothing(call)) {
            return withFreeMoney;
        }
        BigInteger withAllMoney = budget.affordableFee(call, money);
        return pending.tailMap(stuck.nonce()).values().stream()
                .filter(behind -> isClaim(behind.call()))
                .map(claim -> isPriorityClaim(claim.call())
                        ? withAllMoney
                        : withAllMoney.min(GasFees.replaceable(
                                claim.fees().max().add(claim.fees().max().shiftRight(2)), ceiling)))
                .reduce(withFreeMoney, BigInteger::max);
    }

    /**
     * A new claim's fees, raised once for each nonce that it has lost. Another program with the same key may have replaced
     * it in the pool. A higher tip prevents that, even where the maximum cannot rise.
     */
    GasFees afterLostNonces(UnsignedCall claim, GasFees first, int lost, GasFees market, SenderAccount.Funds funds) {
        BigInteger most =
                ceiling.min(mostBidFor(claim, Long.MAX_VALUE, budget.spare(funds), funds.mined(), market, funds));
        GasFees fees = first;
        for (int round = 0; round < lost; round++) {
            GasFees last = fees;
            fees = last.raised(URGENT_RISE_PERCENT, market, most)
                    .or(() -> last.withTipRaised(URGENT_RISE_PERCENT))
                    .orElse(last);
        }
        return fees;
    }

    /**
     * The highest fee for a claim. It may use other legs' reserves to match the market's fee, but not to bid above it.
     */
    private BigInteger mostBidFor(
            UnsignedCall claim, long nonce, BigInteger money, long mined, GasFees market, SenderAccount.Funds funds) {
        BigInteger heldByOtherClaims = pending.tailMap(mined).values().stream()
                .filter(other -> isClaim(other.call()) && other.nonce() != nonce)
                .map(budget::cost)
                .reduce(BigInteger.ZERO, BigInteger::add);
        BigInteger kept = budget.reserveBeyond(claim.purposes().size(), market)
                .subtract(heldByOtherClaims)
                .max(BigInteger.ZERO);
        BigInteger withOwnMoney = budget.affordableClaimFee(claim, nonce, money.subtract(kept), funds);
        return budget.affordableClaimFee(claim, nonce, money, funds).min(withOwnMoney.max(market.max()));
    }

    /** A batch of claims carries only its last deadline, and one of its legs may end much sooner. */
    private boolean isUrgent(UnsignedCall call, Instant chainTime) {
        return chainTime.plus(reactionTime.multipliedBy(2)).isAfter(call.deadline())
                || (isClaim(call) && call.purposes().size() > 1);
    }

    /** Lower fees for a transaction that a node found too dear, or empty if no lower fee would be mined. */
    Optional<GasFees> lowerBid(QueuedTransaction transaction, GasFees market, BigInteger balance) {
        BigInteger affordable = budget.affordableFee(transaction.call(), balance);
        return affordable.signum() > 0
                        && affordable.compareTo(market.baseFee()) >= 0
                        && affordable.compareTo(transaction.fees().max()) < 0
                ? Optional.of(transaction.fees().cappedAt(affordable))
                : Optional.empty();
    }

    /** The fees of the empty transfer that replaces a transaction. */
    GasFees bidToCancel(QueuedTransaction waiting, GasFees market) {
        return waiting.fees().raised(CALM_RISE_PERCENT, market, ceiling).orElse(waiting.fees());
    }

    boolean isClaim(UnsignedCall call) {
        return TransactionPurpose.CLAIM.describes(call.purposes().getFirst()) && !doesNothing(call);
    }

    boolean isPriorityClaim(UnsignedCall call) {
        return isClaim(call) && !budget.isLowPriority(call);
    }

    boolean doesNothing(UnsignedCall call) {
        return call.to().equals(sender);
    }
}
