package dev.kula.chain.queue;

import java.math.BigInteger;

/**
 * What a rollup charges for posting {@link #BYTES} bytes of a transaction to its parent chain. Other chains charge
 * nothing.
 *
 * @param gas the part that comes out of the transaction's gas limit, as on Arbitrum
 * @param wei the part that comes straight out of the balance, as on an OP chain
 */
public record RollupDataFee(long gas, BigInteger wei) {
    /** About the size of one leg's claim in a small swap. */
    public static final int BYTES = 640;

    public static final RollupDataFee NONE = new RollupDataFee(0, BigInteger.ZERO);

    /** A signed transaction is this much longer than its data. */
    private static final int ENVELOPE_BYTES = 120;

    /** The charge for a whole call, rounded up. */
    RollupDataFee of(UnsignedCall call) {
        return ofBytes(call.data().length() / 2);
    }

    /** The charge for a transaction with this much data, rounded up. */
    RollupDataFee ofBytes(int bytes) {
        int units = Math.ceilDiv(bytes + ENVELOPE_BYTES, BYTES);
        return new RollupDataFee(gas * units, wei.multiply(BigInteger.valueOf(units)));
    }
}
