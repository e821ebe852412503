package dev.kula.protocol.lock;

import dev.kula.protocol.Require;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The terms of a lock that holds several legs on one chain, which lock, pay and refund together. Its id is the EIP-712
 * digest that every sender signs. The terms of a direct swap are a joint lock with no hashlock.
 */
public final class JointLock {
    public static final int MOST_LEGS = 16;
    public static final int MOST_DIRECT_LEGS = 64;

    private static final String LEG_TYPE = "JointLeg(address sender,address recipient,uint8 kind,address token,"
            + "uint256 tokenId,uint256 amount,uint16 number)";
    private static final Bytes32 LEG_TYPE_HASH = Bytes32.keccak256(LEG_TYPE);
    private static final Bytes32 TYPE_HASH =
            Bytes32.keccak256("JointTerms(bytes32 swapId,JointLeg[] legs,bytes32 hashlock,uint64 lockBy,"
                    + "uint64 deadline,address[] crossingRecipients)" + LEG_TYPE);

    private final Address contract;
    private final Bytes32 swap;
    private final List<Transfer> transfers;
    private final Bytes32 hashlock;
    private final Instant lockBy;
    private final Instant deadline;
    private final List<Address> crossingRecipients;
    private final Bytes32 id;

    /** One leg as the contract sees it, with its number in the swap. */
    public record Transfer(Address sender, Address recipient, Amount amount, int number) {
        private Bytes32 structHash() {
            ChainAsset asset = amount.asset();
            return AbiEncoder.struct(LEG_TYPE_HASH)
                    .add(sender)
                    .add(recipient)
                    .add(asset.kind().code())
                    .add(asset.contract())
                    .add(asset.tokenId())
                    .add(amount.units())
                    .add(number)
                    .hash();
        }
    }

    /** A direct swap has a hashlock of zero, a deadline at the epoch and no crossing recipients. */
    public JointLock(
            Address contract,
            Bytes32 swap,
            List<Transfer> transfers,
            Bytes32 hashlock,
            Instant lockBy,
            Instant deadline,
            List<Address> crossingRecipients) {
        Require.that(!transfers.isEmpty(), "a joint lock holds a leg");
        this.contract = contract;
        this.swap = swap;
        this.transfers = List.copyOf(transfers);
        this.hashlock = hashlock;
        this.lockBy = lockBy;
        this.deadline = deadline;
        this.crossingRecipients = List.copyOf(crossingRecipients);
        this.id = AbiEncoder.struct(TYPE_HASH)
                .add(swap)
                .addAll(transfers, (encoder, transfer) -> encoder.add(transfer.structHash()))
                .add(hashlock)
                .add(lockBy.getEpochSecond())
                .add(deadline.getEpochSecond())
                .addAll(crossingRecipients, AbiEncoder::add)
                .digestIn(domain());
    }

    public Bytes32 id() {
        return id;
    }

    public ChainId chain() {
        return transfers.getFirst().amount().asset().chain();
    }

    public Address contract() {
        return contract;
    }

    public Bytes32 swap() {
        return swap;
    }

    public List<Transfer> transfers() {
        return transfers;
    }

    public Bytes32 hashlock() {
        return hashlock;
    }

    /** The contract takes the signatures only before this time. */
    public Instant lockBy() {
        return lockBy;
    }

    public Instant deadline() {
        return deadline;
    }

    /** Those who must all waive before the lock can be refunded early. */
    public List<Address> crossingRecipients() {
        return crossingRecipients;
    }

    public boolean isDirect() {
        return hashlock.equals(Bytes32.ZERO);
    }

    /** Those who must sign, in the order in which the contract takes their signatures. */
    public List<Address> senders() {
        return transfers.stream().map(Transfer::sender).distinct().toList();
    }

    /** Each leg, in the form that the rest of the code works with. */
    public List<LockTerms> legs() {
        return IntStream.range(0, transfers.size())
                .mapToObj(position -> new LockTerms(this, position))
                .toList();
    }

    Bytes32 domain() {
        return ContractDomain.of("Kula JointHtlc", chain(), contract);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof JointLock that && id.equals(that.id);
    }

    @Override
    public int hashCode() {
        return id.hashCode();
    }

    @Override
    public String toString() {
        return (isDirect() ? "direct swap " : "joint lock ") + id.brief();
    }
}
