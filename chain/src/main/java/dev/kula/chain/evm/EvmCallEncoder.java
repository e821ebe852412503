package dev.kula.chain.evm;

import dev.kula.chain.queue.CallEncoder;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.Refund;
import dev.kula.protocol.lock.Terms;
import java.math.BigInteger;
import java.util.List;

/** Spells acts as calls of the Htlc and of the token standards. */
record EvmCallEncoder(EvmChain chain, HtlcCalls calls) implements CallEncoder {
    @Override
    public BigInteger allowance(Terms terms) {
        return chain.askToken(token(terms), TokenCalls.allowance(terms.sender(), htlc()));
    }

    @Override
    public Encoded approve(Terms terms, BigInteger units) {
        return new Encoded(token(terms), TokenCalls.approve(htlc(), units));
    }

    @Override
    public Encoded lock(Terms terms, Bytes32 swap) {
        return terms.amount().asset().kind().hasTokenId()
                ? new Encoded(token(terms), TokenCalls.sendWithTerms(terms, swap, htlc()))
                : new Encoded(htlc(), calls.lock(terms, swap));
    }

    @Override
    public Encoded claim(List<Terms> locks, List<Secret> secrets) {
        return new Encoded(htlc(), calls.claim(locks, secrets));
    }

    @Override
    public Encoded refund(List<Refund> refunds) {
        return new Encoded(htlc(), calls.refund(refunds));
    }

    @Override
    public Encoded withdraw(Terms terms, Address to) {
        return new Encoded(htlc(), calls.withdraw(terms, to));
    }

    private Address htlc() {
        return chain.config().htlc();
    }

    private static Address token(Terms terms) {
        return terms.amount().asset().contract();
    }
}
