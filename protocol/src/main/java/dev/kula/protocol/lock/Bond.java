package dev.kula.protocol.lock;

import dev.kula.protocol.Require;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;

/**
 * Funds that an owner locks to earn standing in a market. Nobody knows secrets for a hashlock of zero, and nobody has
 * the recipient's key, so the lock can be neither claimed nor waived. It goes back to its owner at its deadline.
 *
 * <p>The lock's log carries the market's id where a swap's id would be, so one bond counts in one market.
 */
public record Bond(LockTerms lock) {
    /** The end of a hash of plain text, so that nobody can have chosen it for its key. */
    public static final Address RECIPIENT =
            Address.of(Arrays.copyOfRange(Bytes32.keccak256("Kula bond").toArray(), 12, 32));

    public Bond {
        Require.that(isBond(lock), "a bond is a lock of the Htlc with a hashlock of zero, for " + RECIPIENT);
    }

    /** The number tells apart bonds that are otherwise the same, since the Htlc takes an id only once. */
    public static Bond of(Address owner, Amount amount, Instant deadline, int number) {
        return new Bond(new LockTerms(owner, RECIPIENT, amount, Bytes32.ZERO, deadline, number));
    }

    /** Whether the lock is a bond of any market, and so belongs to no swap. */
    public static boolean isBond(LockTerms lock) {
        return !lock.isJoint()
                && lock.hashlock().equals(Bytes32.ZERO)
                && lock.recipient().equals(RECIPIENT);
    }

    /** The lock as a bond, if it is one and its log's label names this market. */
    public static Optional<Bond> inMarket(Bytes32 market, LockTerms lock, Bytes32 label) {
        return isBond(lock) && label.equals(market) ? Optional.of(new Bond(lock)) : Optional.empty();
    }

    public Address owner() {
        return lock.sender();
    }

    public Amount amount() {
        return lock.amount();
    }

    public Instant deadline() {
        return lock.deadline();
    }
}
