package dev.kula.chain.evm;

import dev.kula.chain.queue.CallEncoder;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import java.math.BigInteger;
import java.util.List;

/** Encodes operations on locks as calls of the Htlc and of token contracts. */
record EvmCallEncoder(EvmChain chain, HtlcCallEncoder calls) implements CallEncoder {
    @Override
    public BigInteger allowance(LockTerms terms) {
        return chain.askToken(token(terms), TokenContractCalls.allowance(terms.sender(), htlc()));
    }

    @Override
    public Encoded approve(LockTerms terms, BigInteger units) {
        return new Encoded(token(terms), TokenContractCalls.approve(htlc(), units));
    }

    @Override
    public Encoded lock(LockTerms terms, Bytes32 swap) {
        return terms.amount().asset().kind().hasTokenId()
                ? new Encoded(token(terms), TokenContractCalls.sendWithTerms(terms, swap, htlc()))
                : new Encoded(htlc(), calls.lock(terms, swap));
    }

    @Override
    public Encoded claim(List<LockTerms> locks, List<Secret> secrets) {
        return new Encoded(htlc(), calls.claim(locks, secrets));
    }

    @Override
    public Encoded refund(List<RefundRequest> refunds) {
        return new Encoded(htlc(), calls.refund(refunds));
    }

    @Override
    public Encoded withdraw(LockTerms terms, Address to) {
        return new Encoded(htlc(), calls.withdraw(terms, to));
    }

    private Address htlc() {
        return chain.config().htlc();
    }

    private static Address token(LockTerms terms) {
        return terms.amount().asset().contract();
    }
}
