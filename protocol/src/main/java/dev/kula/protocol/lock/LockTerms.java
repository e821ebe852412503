package dev.kula.protocol.lock;

import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One leg, and the terms of the lock that holds it. That is either a lock of its own in the Htlc, or a {@link JointLock}.
 * The legs of a joint lock share an id and a state, but are not equal to one another.
 */
public final class LockTerms {
    private final Address sender;
    private final Address recipient;
    private final Amount amount;
    private final Bytes32 hashlock;
    private final Instant deadline;
    private final int leg;
    private final @Nullable JointLock joint;
    private final int position;
    /** Cached, because every reading of the chains needs it. */
    private final Bytes32 id;

    /** A lock of the Htlc. The leg's number gives otherwise identical legs of one swap different ids. */
    public LockTerms(Address sender, Address recipient, Amount amount, Bytes32 hashlock, Instant deadline, int leg) {
        this.sender = sender;
        this.recipient = recipient;
        this.amount = amount;
        this.hashlock = hashlock;
        this.deadline = deadline;
        this.leg = leg;
        this.joint = null;
        this.position = 0;
        this.id = encode().hash();
    }

    LockTerms(JointLock joint, int position) {
        JointLock.Transfer transfer = joint.transfers().get(position);
        this.sender = transfer.sender();
        this.recipient = transfer.recipient();
        this.amount = transfer.amount();
        this.hashlock = joint.hashlock();
        this.deadline = joint.isDirect() ? joint.lockBy() : joint.deadline();
        this.leg = transfer.number();
        this.joint = joint;
        this.position = position;
        this.id = joint.id();
    }

    public Address sender() {
        return sender;
    }

    public Address recipient() {
        return recipient;
    }

    public Amount amount() {
        return amount;
    }

    public Bytes32 hashlock() {
        return hashlock;
    }

    /** The leg can be paid only before this time. For a direct swap that is its {@code lockBy}. */
    public Instant deadline() {
        return deadline;
    }

    public int leg() {
        return leg;
    }

    /** The lock can be made only before this time. */
    public Instant lockBy() {
        return joint == null ? deadline : joint.lockBy();
    }

    public Optional<JointLock> joint() {
        return Optional.ofNullable(joint);
    }

    public boolean isJoint() {
        return joint != null;
    }

    /** Whether the leg is paid at once, with no hashlock. Its state goes from none straight to claimed. */
    public boolean isDirect() {
        return joint != null && joint.isDirect();
    }

    /** The leg's place among those of its lock. */
    public int position() {
        return position;
    }

    /** Those whose waivers an early refund needs. */
    public List<Address> mustWaive() {
        return joint == null ? List.of(recipient) : joint.crossingRecipients();
    }

    /** The terms as the Htlc's ABI lays them out. */
    public AbiEncoder encode() {
        ChainAsset asset = amount.asset();
        return new AbiEncoder()
                .add(sender)
                .add(recipient)
                .add(asset.kind().code())
                .add(asset.contract())
                .add(asset.tokenId())
                .add(amount.units())
                .add(hashlock)
                .add(deadline.getEpochSecond())
                .add(leg);
    }

    /** The id of the lock that holds the leg. */
    public Bytes32 id() {
        return id;
    }

    public ChainId chain() {
        return amount.asset().chain();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof LockTerms that
                && id.equals(that.id)
                && position == that.position
                && chain().equals(that.chain());
    }

    @Override
    public int hashCode() {
        return id.hashCode() + position;
    }

    @Override
    public String toString() {
        return "lock " + id.brief() + " of leg " + leg;
    }
}
