package dev.kula.chain.queue;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import java.math.BigInteger;
import java.util.List;

/** Encodes each operation on a lock as a call of one chain's contracts. */
public interface CallEncoder {
    /** The contract to call and the hexadecimal data to send it. */
    record Encoded(Address to, String data) {}

    /** How much of the lock's ERC-20 its sender has approved to the Htlc. This asks a node. */
    BigInteger allowance(LockTerms terms);

    Encoded approve(LockTerms terms, BigInteger units);

    Encoded lock(LockTerms terms, Bytes32 swap);

    Encoded claim(List<LockTerms> locks, List<Secret> secrets);

    Encoded refund(List<RefundRequest> refunds);

    Encoded withdraw(LockTerms terms, Address to);
}
