package dev.kula.chain;

import dev.kula.protocol.lock.Terms;
import java.util.List;

/** What a transaction does to a lock. The text is stored with each queued transaction, so it never changes. */
public enum Purpose {
    LOCK("lock "),
    CLAIM("claim "),
    REFUND("refund "),
    WITHDRAW("withdraw ");

    private final String prefix;

    Purpose(String prefix) {
        this.prefix = prefix;
    }

    public String of(Terms lock) {
        return prefix + lock.id();
    }

    public List<String> ofEach(List<Terms> locks) {
        return locks.stream().map(this::of).toList();
    }

    public boolean describes(String purpose) {
        return purpose.startsWith(prefix);
    }
}
