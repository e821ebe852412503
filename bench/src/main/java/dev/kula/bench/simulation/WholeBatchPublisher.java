package dev.kula.bench.simulation;

import dev.kula.chain.TransactionPublisher;
import dev.kula.chain.TransactionPurpose;
import dev.kula.chain.queue.MinimumGasLimits;
import dev.kula.chain.queue.SenderAccount;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.lock.SignedJointLock;
import java.math.BigInteger;
import java.util.List;
import java.util.Set;

/** A publisher for a broken {@link BuildVariant}, which sends a batch of claims only if it can pay for all of it. */
record WholeBatchPublisher(TransactionPublisher real, SenderAccount account) implements TransactionPublisher {
    @Override
    public void claim(List<LockTerms> locks, List<Secret> secrets) {
        BigInteger gas = BigInteger.valueOf(MinimumGasLimits.close(locks.size(), secrets.size()));
        if (account.funds()
                        .balance()
                        .compareTo(gas.multiply(account.marketFees().max().shiftRight(1)))
                >= 0) {
            real.claim(locks, secrets);
        }
    }

    @Override
    public void lock(LockTerms terms, Bytes32 swap) {
        real.lock(terms, swap);
    }

    @Override
    public void approveJointLock(LockTerms leg, BigInteger total) {
        real.approveJointLock(leg, total);
    }

    @Override
    public void lock(SignedJointLock lock, long gas) {
        real.lock(lock, gas);
    }

    @Override
    public void refund(List<RefundRequest> refunds) {
        real.refund(refunds);
    }

    @Override
    public void withdraw(LockTerms terms, Address to) {
        real.withdraw(terms, to);
    }

    @Override
    public boolean isPending(TransactionPurpose purpose, LockTerms lock) {
        return real.isPending(purpose, lock);
    }

    @Override
    public void reserveForClaims(int legs) {
        real.reserveForClaims(legs);
    }

    @Override
    public void setLowPriority(Set<String> purposes, BigInteger kept) {
        real.setLowPriority(purposes, kept);
    }

    @Override
    public void noteFunds() {
        real.noteFunds();
    }

    @Override
    public boolean canPayForClaims(int legs) {
        return real.canPayForClaims(legs);
    }

    @Override
    public FinalMoney finalMoney() {
        return real.finalMoney();
    }

    @Override
    public void tend() {
        real.tend();
    }

    @Override
    public boolean isIdle() {
        return real.isIdle();
    }
}
