package dev.kula.chain.queue;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.lock.SignedJointLock;
import java.math.BigInteger;
import java.util.List;

/** Encodes each operation on a leg as a call of the contract that holds it, which is the Htlc or the JointHtlc. */
public interface CallEncoder {
    /** The contract to call and the hexadecimal data to send it. */
    record Encoded(Address to, String data) {}

    /**
     * How much of the leg's asset its sender has approved to the leg's contract. An approved ERC-721 counts as 1. This
     * asks a node.
     */
    BigInteger allowance(LockTerms terms);

    /** Approves an ERC-20, or the one ERC-721 of a joint lock's leg, to the leg's contract. */
    Encoded approve(LockTerms terms, BigInteger units);

    Encoded lock(LockTerms terms, Bytes32 swap);

    /** Makes a joint lock, or settles a direct swap. */
    Encoded lock(SignedJointLock lock);

    /**
     * The legs are all of the Htlc, or all of one joint lock. That lock then closes as a whole and pays out these legs,
     * each with at most {@link MinimumGasLimits#PAYOUT} gas.
     */
    Encoded claim(List<LockTerms> locks, List<Secret> secrets);

    /** Takes legs as {@link #claim} does. A joint lock's waivers are those of the first request. */
    Encoded refund(List<RefundRequest> refunds);

    Encoded withdraw(LockTerms terms, Address to);
}
