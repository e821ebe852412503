package dev.kula.chain.queue;

import dev.kula.chain.ChainException;
import dev.kula.protocol.network.ChainConfig;
import java.math.BigInteger;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Works out how much of an account's money is free, given what its queue has signed and the claims that may fall due. */
final class AccountBudget {
    private static final Logger LOG = LoggerFactory.getLogger(AccountBudget.class);

    private final SenderAccount account;
    private final ChainConfig chain;
    private final NavigableMap<Long, QueuedTransaction> pending;
    private Optional<BigInteger> feeCap = Optional.empty();
    private int reservedLegs;
    private BigInteger promisedForALeg = BigInteger.ZERO;

    /** {@code pending} is a live view of the transactions that are not yet final, by nonce. */
    AccountBudget(SenderAccount account, ChainConfig chain, NavigableMap<Long, QueuedTransaction> pending) {
        this.account = account;
        this.chain = chain;
        this.pending = pending;
    }

    /** Not every node says what its cap is, so later bids stay a quarter under the one that it refused. */
    void noteOverFeeCap(QueuedTransaction refused) {
        BigInteger bid =
                refused.fees().max().multiply(BigInteger.valueOf(refused.call().gas()));
        feeCap = Optional.of(bid.subtract(bid.shiftRight(2)));
    }

    void reserveForClaims(int legs) {
        reservedLegs = legs;
        if (legs == 0) {
            promisedForALeg = BigInteger.ZERO;
        }
    }

    /** A yes is a promise: until these legs are claimed, a fall in fees frees none of their money. */
    boolean canPayForClaims(int legs, GasFees market, SenderAccount.Funds funds) {
        boolean can =
                finalSpare(funds, market).compareTo(costToClaim(legs, market).max(BigInteger.ONE)) >= 0;
        if (can) {
            promisedForALeg = costToClaim(1, market);
        }
        return can;
    }

    /** The wei to hold for claiming this many legs. */
    BigInteger costToClaim(int legs, GasFees market) {
        BigInteger today = MinimumGasLimits.costToSettle(0, 1, market, chain.maxFeePerGas(), account.dataCharge());
        return today.max(promisedForALeg).multiply(BigInteger.valueOf(legs));
    }

    /** The wei that is reserved for all claims but those of this many legs. */
    BigInteger reserveBeyond(int legs, GasFees market) {
        return costToClaim(Math.max(0, reservedLegs - legs), market);
    }

    /** The most that a call can take from the balance. */
    BigInteger cost(UnsignedCall call, BigInteger feePerGas) {
        return feePerGas
                .multiply(BigInteger.valueOf(call.gas()))
                .add(call.value())
                .add(account.dataCharge().of(call).wei());
    }

    /** What is left of a block's balance once every transaction that was signed, and is not in that block, has landed. */
    BigInteger spare(SenderAccount.Funds funds) {
        return spare(funds, this::cost);
    }

    private BigInteger spare(SenderAccount.Funds funds, Function<QueuedTransaction, BigInteger> costOf) {
        return pending.tailMap(funds.mined()).values().stream()
                .map(costOf)
                .reduce(funds.balance(), BigInteger::subtract);
    }

    /**
     * As {@link #spare}, whatever a reorganisation does: money that is not final may be undone, and each nonce may go to
     * the dearest transaction that was signed for it, or have to be cleared for a claim. It is 0 if the final block cannot be read.
     */
    private BigInteger finalSpare(SenderAccount.Funds newest, GasFees market) {
        BigInteger toClear = costToClear(market);
        Function<QueuedTransaction, BigInteger> worst = each -> mostCost(each).max(toClear);
        try {
            return spare(newest, worst).min(spare(account.finalFunds(), worst));
        } catch (ChainException e) {
            LOG.debug("{}: cannot tell what the account holds for good: {}", chain.id(), e.getMessage());
            return BigInteger.ZERO;
        }
    }

    /** What an empty transfer costs that clears one nonce ahead of a claim, at the fee that the claim is kept money for. */
    private BigInteger costToClear(GasFees market) {
        return MinimumGasLimits.transferAtClaimFee(costToClaim(1, market), account.dataCharge());
    }

    /** What some more calls must leave for clearing their own nonces. */
    BigInteger reserveToClear(int calls, GasFees market) {
        return reservedLegs == 0 ? BigInteger.ZERO : costToClear(market).multiply(BigInteger.valueOf(calls));
    }

    /** What calls that are no claims must leave of the spare money. The claims' gas has to be money that is final. */
    BigInteger reserve(SenderAccount.Funds funds, GasFees market) {
        return reservedLegs == 0
                ? BigInteger.ZERO
                : costToClaim(reservedLegs, market).add(spare(funds)).subtract(finalSpare(funds, market));
    }

    /**
     * As {@link #affordableFee}, for a claim under this nonce. It cannot be mined before the nonces below it, so it leaves
     * the money for clearing each of those with an empty transfer at the same fee.
     */
    BigInteger affordableClaimFee(UnsignedCall claim, long nonce, BigInteger money, SenderAccount.Funds funds) {
        BigInteger alone = affordableFee(claim, money);
        long transferGas = MinimumGasLimits.TRANSFER + account.dataCharge().gas();
        BigInteger transferCost = alone.min(chain.maxFeePerGas()).multiply(BigInteger.valueOf(transferGas));
        List<BigInteger> cheaper =
                pending.tailMap(funds.mined(), true).headMap(Math.max(nonce, funds.mined())).values().stream()
                        .map(this::cost)
                        .filter(cost -> cost.compareTo(transferCost) < 0)
                        .toList();
        UnsignedCall withTransfers = claim.withGas(claim.gas() + cheaper.size() * transferGas);
        return alone.min(affordableFee(withTransfers, cheaper.stream().reduce(money, BigInteger::add)));
    }

    /** The highest fee per gas at which this much money pays for the call, and a node takes it. */
    BigInteger affordableFee(UnsignedCall call, BigInteger money) {
        BigInteger forGas = money.subtract(cost(call, BigInteger.ZERO));
        return GasFees.replaceable(
                feeCap.map(forGas::min).orElse(forGas).divide(BigInteger.valueOf(call.gas())), chain.maxFeePerGas());
    }

    BigInteger cost(QueuedTransaction transaction) {
        return cost(transaction.call(), transaction.fees().max());
    }

    /** The same for the dearest transaction that was ever signed for its nonce. */
    BigInteger mostCost(QueuedTransaction transaction) {
        return cost(transaction).max(Objects.requireNonNullElse(transaction.replacedCost(), BigInteger.ZERO));
    }
}
