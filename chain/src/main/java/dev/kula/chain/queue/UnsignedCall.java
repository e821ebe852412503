package dev.kula.chain.queue;

import dev.kula.protocol.crypto.Address;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;

/**
 * A transaction before it has a nonce and fees.
 *
 * @param purposes one for each leg that it acts on; the queue holds one call for a purpose at a time
 * @param data hexadecimal; it may hold released secrets, so it is never printed
 * @param deadline when it must be final; fees rise faster as this nears
 */
public record UnsignedCall(
        List<String> purposes, Address to, BigInteger value, String data, long gas, Instant deadline) {
    UnsignedCall withGas(long limit) {
        return new UnsignedCall(purposes, to, value, data, limit, deadline);
    }

    @Override
    public String toString() {
        return purposes.getFirst() + (purposes.size() > 1 ? " and " + (purposes.size() - 1) + " more" : "");
    }
}
