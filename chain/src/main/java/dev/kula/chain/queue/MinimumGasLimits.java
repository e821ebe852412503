package dev.kula.chain.queue;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.swap.Proposal;
import java.math.BigInteger;

/**
 * The least gas limit of each kind of transaction. An estimate may raise one but never lowers it, because the state can
 * change before the transaction is mined. Gas that a transaction does not use costs nothing.
 */
public final class MinimumGasLimits {
    public static final long TRANSFER = 21_000;
    public static final long APPROVE = 100_000;
    public static final long LOCK = 400_000;
    public static final long WITHDRAW = 1_000_000;

    /** The most gas that one payout of a joint lock may use. It is what the Htlc allows. */
    public static final long PAYOUT = 200_000;

    /** The most that EIP-7825 allows one transaction. */
    public static final long MOST = 1 << 24;

    /** A wallet must be able to pay for its claims at this many times today's bid. */
    public static final BigInteger CLAIM_FEE_MARGIN = BigInteger.valueOf(4);

    /** The same margin for a rollup's charge. A bid allows for twice the base fee, and the charge has no such room. */
    static final BigInteger DATA_FEE_MARGIN = CLAIM_FEE_MARGIN.shiftLeft(1);

    /**
     * The data that a leg's claim is kept money for. Others choose how many secrets it carries, so this allows for the
     * most, and for an empty transfer in case the claim has to give up its nonce.
     */
    private static final int CLAIM_BYTES = 2 * RollupDataFee.BYTES + Proposal.MOST_SEATS * Bytes32.LENGTH;

    private static final long A_BATCH = 100_000;
    private static final long A_LEG = 270_000;
    private static final long A_SECRET = 3_000;
    private static final int MOST_LEGS_A_BATCH = 32;

    /** The gas to claim one leg on its own, in a ring of eight. */
    private static final long LONE_CLAIM = close(1, 8);

    /** The reaction time allows three blocks to get mined, and other transactions in the queue may fill half of one. */
    private static final int BLOCKS_FOR_CLAIMS = 2;

    private MinimumGasLimits() {}

    /** The gas limit for a batch of claims, or of refunds, which have no secrets. */
    public static long close(int legs, int secrets) {
        return A_BATCH + A_LEG * legs + A_SECRET * secrets;
    }

    /** A batch takes at most half a block, so that it finds room beside other people's transactions. */
    static int legsInBatch(long blockGasLimit) {
        return Math.clamp((blockGasLimit / 2 - A_BATCH) / A_LEG, 1, MOST_LEGS_A_BATCH);
    }

    /** How many legs a chain with such blocks can pay out to one wallet within a reaction time. */
    public static int mostLegsToClaim(long blockGasLimit) {
        return Math.clamp(BLOCKS_FOR_CLAIMS * blockGasLimit / LONE_CLAIM, 1, Proposal.MOST_LIVE_LEGS_AN_OWNER);
    }

    /**
     * The cost of an empty transfer at the fee implied by one leg's claim reserve. A rollup's data fee is counted as
     * for a claim.
     */
    static BigInteger transferAtClaimFee(BigInteger heldForALeg, RollupDataFee data) {
        return heldForALeg
                .multiply(BigInteger.valueOf(TRANSFER + data.gas()))
                .divide(BigInteger.valueOf(
                        LONE_CLAIM + data.ofBytes(CLAIM_BYTES).gas()))
                .add(data.wei().multiply(DATA_FEE_MARGIN));
    }

    /** The wei to hold for locking and refunding some legs, and for claiming others after a rise in fees. */
    public static BigInteger costToSettle(
            int outgoing, int incoming, GasFees market, BigInteger ceiling, RollupDataFee data) {
        BigInteger bid = market.max().min(ceiling);
        BigInteger claimBid = market.max().multiply(CLAIM_FEE_MARGIN).min(ceiling);
        BigInteger anOutgoing = bid.multiply(BigInteger.valueOf(2 * APPROVE + LOCK + close(1, 0) + 4 * data.gas()))
                .add(data.wei().shiftLeft(2));
        RollupDataFee claimData = data.ofBytes(CLAIM_BYTES);
        BigInteger anIncoming = claimBid.multiply(BigInteger.valueOf(LONE_CLAIM + claimData.gas()))
                .add(claimData.wei().multiply(DATA_FEE_MARGIN));
        return anOutgoing.multiply(BigInteger.valueOf(outgoing)).add(anIncoming.multiply(BigInteger.valueOf(incoming)));
    }
}
