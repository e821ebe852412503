package dev.kula.bench.simulation;

import dev.kula.chain.Publisher;
import dev.kula.chain.Purpose;
import dev.kula.chain.queue.Account;
import dev.kula.chain.queue.GasLimits;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.Refund;
import dev.kula.protocol.lock.Terms;
import java.math.BigInteger;
import java.util.List;

/** A publisher that sends a batch of claims only if it can pay for the whole of it. It serves a broken {@link Variant}. */
record WholeBatchPublisher(Publisher real, Account account) implements Publisher {
    @Override
    public void claim(List<Terms> locks, List<Secret> secrets) {
        BigInteger gas = BigInteger.valueOf(GasLimits.close(locks.size(), secrets.size()));
        if (account.funds()
                        .balance()
                        .compareTo(gas.multiply(account.marketFees().max().shiftRight(1)))
                >= 0) {
            real.claim(locks, secrets);
        }
    }

    @Override
    public void lock(Terms terms, Bytes32 swap) {
        real.lock(terms, swap);
    }

    @Override
    public void refund(List<Refund> refunds) {
        real.refund(refunds);
    }

    @Override
    public void withdraw(Terms terms, Address to) {
        real.withdraw(terms, to);
    }

    @Override
    public boolean isPending(Purpose purpose, Terms lock) {
        return real.isPending(purpose, lock);
    }

    @Override
    public void reserveForClaims(int legs) {
        real.reserveForClaims(legs);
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
    public void tend() {
        real.tend();
    }

    @Override
    public boolean isIdle() {
        return real.isIdle();
    }
}
