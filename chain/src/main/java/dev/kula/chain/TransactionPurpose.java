package dev.kula.chain;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockTerms;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** What a transaction does to a lock. The text is stored with each queued transaction, so it must not change. */
public enum TransactionPurpose {
    LOCK("lock "),
    CLAIM("claim "),
    REFUND("refund "),
    WITHDRAW("withdraw ");

    private static final Pattern LOCK_ID_AT_END = Pattern.compile("0x[0-9a-f]{64}$");

    private final String prefix;

    TransactionPurpose(String prefix) {
        this.prefix = prefix;
    }

    /** A joint lock is made and closed as a whole, but each of its legs is withdrawn alone. */
    public String of(LockTerms lock) {
        return this == WITHDRAW && lock.isJoint()
                ? prefix + "position " + lock.position() + " of " + lock.id()
                : prefix + lock.id();
    }

    public List<String> ofEach(List<LockTerms> locks) {
        return locks.stream().map(this::of).toList();
    }

    /** The lock that a stored purpose serves. Every purpose that serves one, an approval's too, ends with its id. */
    public static Optional<Bytes32> lockIn(String purpose) {
        return LOCK_ID_AT_END.matcher(purpose).results().findFirst().map(id -> Bytes32.parse(id.group()));
    }

    public boolean describes(String purpose) {
        return purpose.startsWith(prefix);
    }
}
