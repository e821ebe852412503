package dev.kula.chain.queue;

import static dev.kula.chain.queue.MinimumGasLimits.withMargin;

import dev.kula.chain.ChainException;
import dev.kula.chain.TransactionPurpose;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.network.ChainConfig;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Queues claims, and shrinks one that the account cannot afford until it can. */
final class ClaimSubmitter {
    private static final Logger LOG = LoggerFactory.getLogger(ClaimSubmitter.class);

    private final SenderAccount account;
    private final CallEncoder encoder;
    private final CallSizer sizer;
    private final TransactionQueue queue;
    private final AccountBudget budget;
    private final ChainConfig chain;
    private boolean hasWarnedOfNoGas;

    ClaimSubmitter(
            SenderAccount account, CallEncoder encoder, CallSizer sizer, TransactionQueue queue, ChainConfig chain) {
        this.account = account;
        this.encoder = encoder;
        this.sizer = sizer;
        this.queue = queue;
        this.budget = queue.budget();
        this.chain = chain;
    }

    void claim(List<LockTerms> locks, List<Secret> secrets) {
        List<LockTerms> due = locks.stream()
                .filter(lock -> !lock.isDirect() && queue.wantsUrgently(TransactionPurpose.CLAIM.of(lock)))
                .toList();
        if (due.isEmpty()) {
            return;
        }
        GasFees market = account.marketFees();
        SenderAccount.Funds funds = account.funds();
        for (List<LockTerms> legs : CallSizer.byLock(due, leg -> leg)) {
            for (List<LockTerms> batch : sizer.batches(legs, leg -> leg)) {
                if (claimWhatIsAffordable(batch, secrets, market, funds) < batch.size()) {
                    break;
                }
            }
        }
    }

    /**
     * Returns how many legs were sent. The rest follow once the gas that these do not use is returned, or stay owed if
     * they are of a joint lock.
     */
    private int claimWhatIsAffordable(
            List<LockTerms> batch, List<Secret> secrets, GasFees market, SenderAccount.Funds funds) {
        GasFees fees = market.bidUnder(chain.maxFeePerGas());
        // With less than this, the claim would drop out of the next block if the base fee rose at all.
        BigInteger leastFee = fees.max()
                .min(market.baseFee().add(market.baseFee().shiftRight(3)).add(market.tip()));
        UnsignedCall call = claimOf(batch, secrets);
        if (batch.stream().anyMatch(lock -> queue.attempts(TransactionPurpose.CLAIM.of(lock)) > 0)) {
            call = sizer.raisedTo(estimateOfClaim(call), call);
        }
        if (!isAffordable(call, leastFee, funds)) {
            queue.cancelAllButClaims(funds, market.cappedAt(leastFee));
        }
        int size = batch.size();
        while (size > 1 && !isAffordable(call, leastFee, funds)) {
            call = claimOf(batch.subList(0, --size), secrets);
        }
        if (!isAffordable(call, leastFee, funds) && batch.getFirst().isJoint()) {
            call = sizer.withoutGasForPayouts(call, batch.getFirst(), secrets.size(), 0);
        }
        if (!isAffordable(call, leastFee, funds)) {
            // The minimum gas limit allows for the most expensive payout. Most need a fifth of it, so an estimate may
            // still be affordable.
            BigInteger lowestFee = leastFee.min(market.baseFee()).max(BigInteger.ONE);
            if (isAffordable(call.withGas(MinimumGasLimits.TRANSFER), lowestFee, funds)) {
                OptionalLong needed = estimateOfClaim(call);
                call = call.withGas(needed.isPresent() ? withMargin(needed.getAsLong()) : call.gas());
            }
            if (!isAffordable(call, lowestFee, funds)) {
                warnOfNoGas(call);
                return 0;
            }
        }
        hasWarnedOfNoGas = false;
        queue.appendClaim(call, fees.cappedAt(affordableFee(call, funds)), market, funds);
        return size;
    }

    /** A claim has a deadline, so it goes on with its minimum gas limit if no node gives an estimate. */
    private OptionalLong estimateOfClaim(UnsignedCall claim) {
        try {
            return account.estimate(claim);
        } catch (ChainException e) {
            LOG.debug("{}: cannot estimate {}: {}", chain.id(), claim, e.getMessage());
            return OptionalLong.empty();
        }
    }

    private boolean isAffordable(UnsignedCall call, BigInteger feePerGas, SenderAccount.Funds funds) {
        return affordableFee(call, funds).compareTo(feePerGas) >= 0;
    }

    private BigInteger affordableFee(UnsignedCall claim, SenderAccount.Funds funds) {
        return budget.affordableClaimFee(claim, Long.MAX_VALUE, budget.spare(funds), funds);
    }

    private void warnOfNoGas(UnsignedCall claim) {
        if (!hasWarnedOfNoGas) {
            LOG.warn("{}: {} cannot pay for {}; send it gas at once", chain.id(), account.address(), claim);
        }
        hasWarnedOfNoGas = true;
    }

    private UnsignedCall claimOf(List<LockTerms> batch, List<Secret> secrets) {
        // The contract skips a leg that has expired, so the batch is worth sending until its last deadline.
        Instant deadline =
                Collections.max(batch.stream().map(LockTerms::deadline).toList());
        long gas = MinimumGasLimits.close(batch, secrets.size(), 0);
        return sizer.call(TransactionPurpose.CLAIM.ofEach(batch), encoder.claim(batch, secrets), gas, deadline);
    }
}
