package dev.kula.agent.seat;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockSignature;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundRequest;
import dev.kula.protocol.lock.SignedJointLock;
import java.math.BigInteger;
import java.util.List;

/**
 * An action that the state machine requests. Each is safe to repeat, and is requested again after a crash if still due.
 */
public sealed interface SeatEffect {
    /** Signs and sends an acceptance. */
    record SendAcceptance(Bytes32 hash) implements SeatEffect {}

    /** Declines the proposal. */
    record SendDecline(String reason) implements SeatEffect {}

    /** Releases the seat's secret to the coordinator. */
    record SendSecret(Secret secret) implements SeatEffect {}

    /** Says that the seat gives up, with a signed waiver for each of these incoming legs. */
    record SendWaivers(List<LockTerms> locks) implements SeatEffect {}

    /** Locks an outgoing leg. For a leg of a joint lock, the driver turns this into the three effects below. */
    record Lock(LockTerms terms) implements SeatEffect {}

    /** Approves the leg's asset to the JointHtlc, as much as all of the wallet's joint legs under way need. */
    record ApproveJointLock(LockTerms leg, BigInteger total) implements SeatEffect {}

    /** Sends the wallet's signature of a joint lock to the coordinator. */
    record SendSignature(LockSignature signature) implements SeatEffect {}

    /** Sends a joint lock to its chain, in place of the relayer. */
    record SendJointLock(SignedJointLock lock, long gas) implements SeatEffect {}

    /** Claims incoming legs, in this order if the wallet cannot pay for all at once. */
    record Claim(List<LockTerms> locks, List<Secret> secrets) implements SeatEffect {}

    /** Withdraws a payout that failed. */
    record Withdraw(LockTerms terms) implements SeatEffect {}

    /** Refunds outgoing legs. */
    record RefundLocks(List<RefundRequest> refunds) implements SeatEffect {}
}
