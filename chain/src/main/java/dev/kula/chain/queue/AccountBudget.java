package dev.kula.chain.queue;

import dev.kula.chain.ChainException;
import dev.kula.chain.TransactionPublisher.FinalMoney;
import dev.kula.chain.TransactionPurpose;
import dev.kula.protocol.network.ChainConfig;
import java.math.BigInteger;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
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
    private Optional<SenderAccount.Funds> lastSettled = Optional.empty();
    private boolean skipFinalOnce;
    private int reservedLegs;
    private Set<String> lowPriority = Set.of();
    private BigInteger keptFromLowPriority = BigInteger.ZERO;
    private BigInteger promisedForALeg = BigInteger.ZERO;

    /** {@code pending} is a live view of the transactions that are not yet final, by nonce. */
    AccountBudget(SenderAccount account, ChainConfig chain, NavigableMap<Long, QueuedTransaction> pending) {
        this.account = account;
        this.chain = chain;
        this.pending = pending;
    }

    /**
     * Records that a node refused a fee as over its cap. Not every node states the cap, so later bids stay a quarter
     * below that fee.
     */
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

    void setLowPriority(Set<String> purposes, BigInteger kept) {
        lowPriority = Set.copyOf(purposes);
        keptFromLowPriority = kept;
    }

    /**
     * While money is kept, only a claim can have priority, since the queue makes empty transfers that no caller can name.
     * A batch has priority if any of its legs has.
     */
    boolean isLowPriority(UnsignedCall call) {
        return keptFromLowPriority.signum() > 0
                && (!TransactionPurpose.CLAIM.describes(call.purposes().getFirst())
                        || lowPriority.containsAll(call.purposes()));
    }

    /** Like {@link #reserve}, for the money that is kept from calls of low priority. */
    BigInteger lowPriorityReserve(SenderAccount.Funds funds, GasFees market) {
        return keptFromLowPriority
                .add(spare(funds))
                .subtract(finalMoney(funds, market).spare());
    }

    /**
     * Whether the account can pay for these claims. If so, the cost of a leg is remembered, so that a fall in fees
     * frees none of that money until the legs are claimed.
     */
    boolean canPayForClaims(int legs, GasFees market, SenderAccount.Funds funds) {
        // Others choose when a seat releases, and could wait until an old measurement is far too low.
        account.measureDataCharge();
        boolean can =
                finalSpare(funds, market).compareTo(costToClaim(legs, market).max(BigInteger.ONE)) >= 0;
        if (can) {
            promisedForALeg = costToClaim(1, market);
        }
        return can;
    }

    /** The wei to hold for claiming this many legs. */
    BigInteger costToClaim(int legs, GasFees market) {
        BigInteger today = MinimumGasLimits.costToSettle(0, 1, market, chain, account.dataCharge());
        return today.max(promisedForALeg).multiply(BigInteger.valueOf(legs));
    }

    /** The wei that is reserved for claims, leaving out this many legs. */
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

    /** The balance that remains after every signed transaction that is not yet in that block has been mined. */
    BigInteger spare(SenderAccount.Funds funds) {
        return spare(funds, this::cost);
    }

    private BigInteger spare(SenderAccount.Funds funds, Function<QueuedTransaction, BigInteger> costOf) {
        return pending.tailMap(funds.mined()).values().stream()
                .map(costOf)
                .reduce(funds.balance(), BigInteger::subtract);
    }

    /**
     * Like {@link #spare}, but safe against reorganisations. It counts only final money, and charges each nonce the
     * most expensive transaction ever signed for it, or the cost of clearing it for a claim. It is 0 if the final block
     * cannot be read.
     */
    private BigInteger finalSpare(SenderAccount.Funds newest, GasFees market) {
        return finalFunds().map(settled -> worstSpare(newest, settled, market)).orElse(BigInteger.ZERO);
    }

    /** After a failure it skips the final block once, since a node that hangs on it would hold up every claim. */
    FinalMoney finalMoney(SenderAccount.Funds newest, GasFees market) {
        Optional<SenderAccount.Funds> read = skipFinalOnce ? Optional.empty() : finalFunds();
        skipFinalOnce = !skipFinalOnce && read.isEmpty();
        SenderAccount.Funds settled = read.or(() -> lastSettled).orElse(newest);
        lastSettled = Optional.of(settled);
        return new FinalMoney(
                newest.balance().min(settled.balance()), worstSpare(newest, settled, market), read.isPresent());
    }

    private Optional<SenderAccount.Funds> finalFunds() {
        try {
            return Optional.of(account.finalFunds());
        } catch (ChainException e) {
            LOG.debug("{}: cannot tell what the account holds for good: {}", chain.id(), e.getMessage());
            return Optional.empty();
        }
    }

    private BigInteger worstSpare(SenderAccount.Funds newest, SenderAccount.Funds settled, GasFees market) {
        BigInteger toClear = costToClear(market);
        Function<QueuedTransaction, BigInteger> worst =
                each -> mostCost(each).add(riseOfDataCharge(each.call())).max(toClear);
        return spare(newest, worst).min(spare(settled, worst));
    }

    /** The cost of an empty transfer that clears one nonce ahead of a claim, at the fee reserved for claims. */
    private BigInteger costToClear(GasFees market) {
        return MinimumGasLimits.transferAtClaimFee(costToClaim(1, market), chain, account.dataCharge());
    }

    /** No bid limits a rollup's charge, so a call that is already signed can cost this much more when it is mined. */
    private BigInteger riseOfDataCharge(UnsignedCall call) {
        return account.dataCharge().of(call).wei().multiply(MinimumGasLimits.DATA_FEE_MARGIN.subtract(BigInteger.ONE));
    }

    /** The money that new calls must leave, in case their nonces have to be cleared or their data costs more. */
    BigInteger reserveFor(List<UnsignedCall> calls, GasFees market) {
        return reservedLegs == 0
                ? BigInteger.ZERO
                : calls.stream()
                        .map(call -> costToClear(market).add(riseOfDataCharge(call)))
                        .reduce(BigInteger.ZERO, BigInteger::add);
    }

    /**
     * How much of the spare money other calls must leave for claims. Only money that is final counts toward the claims'
     * gas.
     */
    BigInteger reserve(SenderAccount.Funds funds, GasFees market) {
        return reservedLegs == 0
                ? BigInteger.ZERO
                : costToClaim(reservedLegs, market).add(spare(funds)).subtract(finalSpare(funds, market));
    }

    /**
     * Like {@link #affordableFee}, for a claim with this nonce. The claim cannot be mined before the lower nonces, so
     * it leaves enough to clear each of those with an empty transfer at the same fee.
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

    /** The highest fee per gas at which this much money pays for the call, within the node's fee cap. */
    BigInteger affordableFee(UnsignedCall call, BigInteger money) {
        BigInteger forGas = money.subtract(cost(call, BigInteger.ZERO));
        return GasFees.replaceable(
                feeCap.map(forGas::min).orElse(forGas).divide(BigInteger.valueOf(call.gas())), chain.maxFeePerGas());
    }

    BigInteger cost(QueuedTransaction transaction) {
        return cost(transaction.call(), transaction.fees().max());
    }

    /** The cost of the most expensive transaction that was ever signed for this nonce. */
    BigInteger mostCost(QueuedTransaction transaction) {
        return cost(transaction).max(Objects.requireNonNullElse(transaction.replacedCost(), BigInteger.ZERO));
    }
}
