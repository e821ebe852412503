package dev.kula.chain;

import dev.kula.protocol.lock.LockTerms;
import java.util.List;

/** What a transaction does to a lock. The text is stored with each queued transaction, so it must not change. */
public enum TransactionPurpose {
    LOCK("lock "),
    CLAIM("claim "),
    REFUND("refund "),
    WITHDRAW("withdraw ");

    private final String prefix;

    TransactionPurpose(String prefix) {
        this.prefix = prefix;
    }

    public String of(LockTerms lock) {
        return prefix + lock.id();
    }

    public List<String> ofEach(List<LockTerms> locks) {
        return locks.stream().map(this::of).toList();
    }

    public boolean describes(String purpose) {
        return purpose.startsWith(prefix);
    }
}
