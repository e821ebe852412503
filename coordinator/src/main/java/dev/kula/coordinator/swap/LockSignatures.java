package dev.kula.coordinator.swap;

import dev.kula.chain.JointLockTrial;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockSignature;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.SignedJointLock;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.swap.Plan;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * The checked signatures of a swap's joint locks, and the signed legs that a trial could not take.
 *
 * @param failures at most one for each lock
 */
public record LockSignatures(List<Received> received, List<Failure> failures) {
    static final LockSignatures NONE = new LockSignatures(List.of(), List.of());

    /** A signer's latest message for a lock, and when its first one came. */
    public record Received(LockSignature signature, Instant since) {
        private boolean isOf(Bytes32 lock, Address signer) {
            return signature.lock().equals(lock) && signature.signer().equals(signer);
        }
    }

    /** Every trial of the lock from this time on has failed for this sender's funds or approval. */
    public record Failure(Bytes32 lock, Address sender, Instant since) {}

    public LockSignatures {
        received = List.copyOf(received);
        failures = List.copyOf(failures);
    }

    /** The lock that the message signs, if its owner made the signature and may make it. */
    static Optional<JointLock> signedLock(Plan plan, Address owner, LockSignature signature) {
        return plan.jointLocks().stream()
                .filter(lock -> signature.signer().equals(owner) && signature.isValidFor(lock))
                .findFirst();
    }

    /** The last time at which a signature leaves enough time to try the lock and send it. */
    static Instant dueBy(LockTerms leg, NetworkConfig network) {
        return leg.lockBy().minus(network.oldestHead());
    }

    LockSignatures with(LockSignature signature, Instant now) {
        List<Received> all = new ArrayList<>(received);
        if (all.stream().noneMatch(each -> each.isOf(signature.lock(), signature.signer()))) {
            all.add(new Received(signature, now.truncatedTo(ChronoUnit.SECONDS)));
        }
        all.replaceAll(
                each -> each.isOf(signature.lock(), signature.signer()) ? new Received(signature, each.since()) : each);
        return new LockSignatures(all, failures);
    }

    /** A trial that passes too late to be sent clears nobody, or a sender could approve at the last moment. */
    LockSignatures after(SwapEvent.LockTried tried, Plan plan, NetworkConfig network) {
        List<Failure> others = failures.stream()
                .filter(each -> !each.lock().equals(tried.lock()))
                .collect(Collectors.toCollection(ArrayList::new));
        if (tried.trial() instanceof JointLockTrial.Reverted reverted) {
            Address sender = reverted.sender().orElse(null);
            if (sender == null || failureOf(tried.lock(), sender).isPresent()) {
                return this;
            }
            others.add(new Failure(tried.lock(), sender, tried.now().truncatedTo(ChronoUnit.SECONDS)));
        } else if (plan.locks().stream()
                .anyMatch(leg -> leg.id().equals(tried.lock()) && tried.now().isAfter(dueBy(leg, network)))) {
            return this;
        }
        return new LockSignatures(received, others);
    }

    Optional<SignedJointLock> complete(JointLock lock) {
        return SignedJointLock.ifComplete(
                lock, received.stream().map(Received::signature).toList());
    }

    /** When the leg's sender signed its lock. */
    Optional<Instant> signedAt(LockTerms leg) {
        return received.stream()
                .filter(each -> each.isOf(leg.id(), leg.sender()))
                .map(Received::since)
                .findFirst();
    }

    Optional<Failure> failureOf(Bytes32 lock, Address sender) {
        return failures.stream()
                .filter(each -> each.lock().equals(lock) && each.sender().equals(sender))
                .findFirst();
    }

    /** Whether the leg's sender has locked it or signed for it. */
    boolean isCommitted(ObservedLocks.Lock lock) {
        return lock.isMade() || signedAt(lock.terms()).isPresent();
    }
}
