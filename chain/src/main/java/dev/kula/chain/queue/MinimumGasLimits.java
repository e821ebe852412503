package dev.kula.chain.queue;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.swap.Proposal;
import java.math.BigInteger;
import java.util.List;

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

    /** To send and hash one leg of a joint lock's terms, and one crossing recipient. */
    private static final long A_LEG_IN_TERMS = 7_000;
    /** A payout of a joint lock, with the call that makes it and what the contract keeps back to finish. */
    private static final long A_JOINT_PAYOUT = PAYOUT + 25_000;

    private static final long A_BYTE_OF_DATA = 64;
    private static final long A_WAIVER = 8_000;
    private static final int SECRETS_RESERVED_FOR = 8;

    /** The terms of the largest joint lock have eight words for each leg, and a few more. */
    private static final int JOINT_TERMS_BYTES = (JointLock.MOST_LEGS + 1) * 8 * Bytes32.LENGTH;

    /** The reaction time allows three blocks to get mined, and other transactions in the queue may fill half of one. */
    private static final int BLOCKS_FOR_CLAIMS = 2;

    private MinimumGasLimits() {}

    /** The gas limit for a batch of claims, or of refunds, which have no secrets. */
    public static long close(int legs, int secrets) {
        return A_BATCH + A_LEG * legs + A_SECRET * secrets;
    }

    /**
     * The gas limit to close a joint lock of this many legs. The contract leaves a payout owed if too little gas is left
     * for it, so the limit for no payouts is enough to close, if it also covers {@link #toCarry}.
     */
    public static long closeJoint(int legs, int payouts, int secrets, int waivers) {
        return A_BATCH + A_LEG_IN_TERMS * legs + A_JOINT_PAYOUT * payouts + A_SECRET * secrets + A_WAIVER * waivers;
    }

    /** After Glamsterdam a node refuses a lower limit than this, however little the call does. */
    static long toCarry(UnsignedCall call) {
        return TRANSFER + A_BYTE_OF_DATA * (call.data().length() / 2);
    }

    /** The gas limit to pay out some legs, which are all of the Htlc or all of one joint lock. */
    public static long close(List<LockTerms> legs, int secrets, int waivers) {
        return legs.getFirst()
                .joint()
                .map(lock -> closeJoint(lock.transfers().size(), legs.size(), secrets, waivers))
                .orElseGet(() -> close(legs.size(), secrets));
    }

    /** The gas to pay out one leg on its own. Others choose how large a joint lock is, so this allows for the largest. */
    private static long closeOneLeg(ChainConfig chain, int secrets) {
        return chain.joint() == null ? close(1, secrets) : closeJoint(JointLock.MOST_LEGS, 1, secrets, 0);
    }

    private static long loneClaim(ChainConfig chain) {
        return closeOneLeg(chain, SECRETS_RESERVED_FOR);
    }

    private static RollupDataFee claimData(ChainConfig chain, RollupDataFee data) {
        return data.ofBytes(CLAIM_BYTES + (chain.joint() == null ? 0 : JOINT_TERMS_BYTES));
    }

    /** The state can change between an estimate and the block, so a limit is a quarter more. */
    public static long withMargin(long estimate) {
        return estimate + estimate / 4;
    }

    /** A batch takes at most half a block, so that it finds room beside other people's transactions. */
    static int legsInBatch(long blockGasLimit) {
        return Math.clamp((blockGasLimit / 2 - A_BATCH) / A_LEG, 1, MOST_LEGS_A_BATCH);
    }

    /** How many legs a chain with such blocks can pay out to one wallet within a reaction time. */
    public static int mostLegsToClaim(long blockGasLimit, ChainConfig chain) {
        return Math.clamp(BLOCKS_FOR_CLAIMS * blockGasLimit / loneClaim(chain), 1, Proposal.MOST_LIVE_LEGS_AN_OWNER);
    }

    /**
     * The cost of an empty transfer at the fee implied by one leg's claim reserve. A rollup's data fee is counted as
     * for a claim.
     */
    static BigInteger transferAtClaimFee(BigInteger heldForALeg, ChainConfig chain, RollupDataFee data) {
        return heldForALeg
                .multiply(BigInteger.valueOf(TRANSFER + data.gas()))
                .divide(BigInteger.valueOf(
                        loneClaim(chain) + claimData(chain, data).gas()))
                .add(data.wei().multiply(DATA_FEE_MARGIN));
    }

    /** The wei to hold for locking and refunding some legs, and for claiming others after a rise in fees. */
    public static BigInteger costToSettle(
            int outgoing, int incoming, GasFees market, ChainConfig chain, RollupDataFee data) {
        BigInteger ceiling = chain.maxFeePerGas();
        BigInteger bid = market.max().min(ceiling);
        BigInteger claimBid = market.max().multiply(CLAIM_FEE_MARGIN).min(ceiling);
        BigInteger anOutgoing = bid.multiply(
                        BigInteger.valueOf(2 * APPROVE + LOCK + closeOneLeg(chain, 0) + 4 * data.gas()))
                .add(data.wei().shiftLeft(2));
        RollupDataFee claimData = claimData(chain, data);
        BigInteger anIncoming = claimBid.multiply(BigInteger.valueOf(loneClaim(chain) + claimData.gas()))
                .add(claimData.wei().multiply(DATA_FEE_MARGIN));
        return anOutgoing.multiply(BigInteger.valueOf(outgoing)).add(anIncoming.multiply(BigInteger.valueOf(incoming)));
    }
}
