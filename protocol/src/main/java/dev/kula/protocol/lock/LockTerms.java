package dev.kula.protocol.lock;

import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Everything that a lock commits to. The leg number gives otherwise identical legs of one swap different ids. */
public final class LockTerms {
    private final Address sender;
    private final Address recipient;
    private final Amount amount;
    private final Bytes32 hashlock;
    private final Instant deadline;
    private final int leg;
    /** Cached, because every reading of the chains needs it. */
    private final Bytes32 id;

    public LockTerms(Address sender, Address recipient, Amount amount, Bytes32 hashlock, Instant deadline, int leg) {
        this.sender = sender;
        this.recipient = recipient;
        this.amount = amount;
        this.hashlock = hashlock;
        this.deadline = deadline;
        this.leg = leg;
        this.id = encode().hash();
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

    public Instant deadline() {
        return deadline;
    }

    public int leg() {
        return leg;
    }

    /** The terms as the contract's ABI lays them out. */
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

    public Bytes32 id() {
        return id;
    }

    public ChainId chain() {
        return amount.asset().chain();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof LockTerms that && id.equals(that.id) && chain().equals(that.chain());
    }

    @Override
    public int hashCode() {
        return id.hashCode();
    }

    @Override
    public String toString() {
        return "lock " + id.brief() + " of leg " + leg;
    }
}
