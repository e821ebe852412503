package dev.kula.chain.evm;

import dev.kula.protocol.Require;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.JointLock;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.web3j.utils.Numeric;

/**
 * Decodes the terms in the JointHtlc's {@code Locked} log. It reads the words by hand, since web3j would allocate memory
 * for any count that a node claims.
 */
final class JointLockDecoder {
    /** The data starts with the offset of the terms, which have six fields. */
    private static final int HEAD_WORDS = 7;

    private static final int WORDS_A_LEG = 7;
    private static final int ADDRESS_BYTES = 20;

    private final byte[] data;

    private JointLockDecoder(byte[] data) {
        this.data = data;
    }

    /**
     * Anyone can lock with a time too large for an {@code Instant}. No plan has one, so such terms give nothing.
     *
     * @throws RuntimeException if the contract cannot have logged this
     */
    static Optional<JointLock> decode(ChainId chain, Address contract, byte[] data) {
        return new JointLockDecoder(data).terms(chain, contract);
    }

    private Optional<JointLock> terms(ChainId chain, Address contract) {
        int legs = count(HEAD_WORDS, JointLock.MOST_DIRECT_LEGS);
        int crossingAt = HEAD_WORDS + 1 + legs * WORDS_A_LEG;
        int crossing = count(crossingAt, JointLock.MOST_LEGS);
        Require.that(data.length == (crossingAt + 1 + crossing) * Bytes32.LENGTH, "the counts do not fit the data");
        BigInteger lockBy = number(4);
        BigInteger deadline = number(5);
        if (lockBy.max(deadline).bitLength() > LockLogDecoder.TIME_BITS) {
            return Optional.empty();
        }
        return Optional.of(new JointLock(
                contract,
                word(1),
                IntStream.range(0, legs)
                        .mapToObj(leg -> transfer(chain, HEAD_WORDS + 1 + leg * WORDS_A_LEG))
                        .toList(),
                word(3),
                Instant.ofEpochSecond(lockBy.longValueExact()),
                Instant.ofEpochSecond(deadline.longValueExact()),
                IntStream.rangeClosed(crossingAt + 1, crossingAt + crossing)
                        .mapToObj(this::address)
                        .toList()));
    }

    private JointLock.Transfer transfer(ChainId chain, int at) {
        var asset = new ChainAsset(chain, LockLogDecoder.kindOf(number(at + 2)), address(at + 3), number(at + 4));
        return new JointLock.Transfer(
                address(at),
                address(at + 1),
                new Amount(asset, number(at + 5)),
                number(at + 6).intValueExact());
    }

    private int count(int index, int most) {
        int count = number(index).intValueExact();
        Require.that(count <= most, "the count is more than the contract takes");
        return count;
    }

    private BigInteger number(int index) {
        return new BigInteger(1, data, index * Bytes32.LENGTH, Bytes32.LENGTH);
    }

    private Bytes32 word(int index) {
        return Bytes32.of(Arrays.copyOfRange(data, index * Bytes32.LENGTH, (index + 1) * Bytes32.LENGTH));
    }

    private Address address(int index) {
        return Address.parse(
                Numeric.toHexString(data, (index + 1) * Bytes32.LENGTH - ADDRESS_BYTES, ADDRESS_BYTES, true));
    }
}
