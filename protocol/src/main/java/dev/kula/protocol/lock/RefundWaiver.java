package dev.kula.protocol.lock;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signature;
import dev.kula.protocol.crypto.Signer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A recipient's signed statement that it gives up a lock. Anyone can refund a lock at once with the waivers of all its
 * {@link LockTerms#mustWaive}.
 *
 * @param signer given only for a joint lock, which can need several waivers
 */
public record RefundWaiver(
        Bytes32 lock,
        Signature signature,
        @JsonSetter(nulls = Nulls.SET) @Nullable Address signer) {
    private static final Bytes32 TYPE_HASH = Bytes32.keccak256("Waiver(bytes32 lockId)");

    public RefundWaiver(Bytes32 lock, Signature signature) {
        this(lock, signature, null);
    }

    /** Waives the whole lock that holds this leg. A joint lock names its own contract, and does not use {@code htlc}. */
    public static RefundWaiver of(LockTerms terms, Address htlc, Signer recipient) {
        return new RefundWaiver(
                terms.id(), recipient.sign(digest(terms, htlc)), terms.isJoint() ? recipient.address() : null);
    }

    public boolean isValidFor(LockTerms terms, Address htlc) {
        return terms.mustWaive().stream()
                .anyMatch(party -> isFrom(party, terms) && signature.isBy(party, digest(terms, htlc)));
    }

    /** Whether it claims to be this party's waiver of the lock. This does not check the signature. */
    public boolean isFrom(Address party, LockTerms terms) {
        return lock.equals(terms.id())
                && (terms.isJoint() ? party.equals(signer) : signer == null && party.equals(terms.recipient()));
    }

    /** Whether both stand for one party and one lock. A party can make any number of valid signatures for those. */
    public boolean repeats(RefundWaiver other) {
        return lock.equals(other.lock) && Objects.equals(signer, other.signer);
    }

    private static Bytes32 digest(LockTerms terms, Address htlc) {
        Bytes32 domain = terms.joint()
                .map(JointLock::domain)
                .orElseGet(() -> ContractDomain.of("Kula Htlc", terms.chain(), htlc));
        return AbiEncoder.struct(TYPE_HASH).add(terms.id()).digestIn(domain);
    }
}
