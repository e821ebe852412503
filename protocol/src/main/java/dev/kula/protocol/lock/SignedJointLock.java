package dev.kula.protocol.lock;

import dev.kula.protocol.crypto.Address;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** A joint lock with a signature from every sender, in the order of {@link JointLock#senders}. Anyone can send it. */
public record SignedJointLock(JointLock lock, List<LockSignature> signatures) {
    public SignedJointLock {
        signatures = List.copyOf(signatures);
    }

    /** Picks the lock's signatures from some that have been checked, if all of them are there. */
    public static Optional<SignedJointLock> ifComplete(JointLock lock, Collection<LockSignature> checked) {
        List<Address> senders = lock.senders();
        List<LockSignature> found = senders.stream()
                .flatMap(sender -> checked.stream()
                        .filter(each ->
                                each.lock().equals(lock.id()) && each.signer().equals(sender))
                        .limit(1))
                .toList();
        return found.size() == senders.size() ? Optional.of(new SignedJointLock(lock, found)) : Optional.empty();
    }
}
