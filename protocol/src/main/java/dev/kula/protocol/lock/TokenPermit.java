package dev.kula.protocol.lock;

import dev.kula.protocol.Require;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signature;
import dev.kula.protocol.crypto.Signer;
import java.math.BigInteger;
import java.time.Instant;

/** An EIP-2612 permit, by which the signer of a joint lock approves a token to the contract without a transaction. */
public record TokenPermit(Address token, BigInteger value, Instant deadline, Signature signature) {
    private static final Bytes32 TYPE_HASH =
            Bytes32.keccak256("Permit(address owner,address spender,uint256 value,uint256 nonce,uint256 deadline)");

    public TokenPermit {
        Require.uint256(value, "a permit's value");
    }

    /** Signs a permit, given what the token answers to {@code DOMAIN_SEPARATOR()} and {@code nonces(owner)}. */
    public static TokenPermit of(
            Signer owner, Address spender, Amount amount, Instant deadline, Bytes32 domain, BigInteger nonce) {
        Bytes32 digest = AbiEncoder.struct(TYPE_HASH)
                .add(owner.address())
                .add(spender)
                .add(amount.units())
                .add(nonce)
                .add(deadline.getEpochSecond())
                .digestIn(domain);
        return new TokenPermit(amount.asset().contract(), amount.units(), deadline, owner.sign(digest));
    }
}
