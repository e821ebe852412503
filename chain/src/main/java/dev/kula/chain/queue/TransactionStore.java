package dev.kula.chain.queue;

import java.util.List;

/** Durable storage for one account's queue on one chain. */
public interface TransactionStore {
    /** Stores nothing. It suits one-off commands, whose transactions are harmless to repeat. */
    TransactionStore NOWHERE = new TransactionStore() {
        @Override
        public List<QueuedTransaction> load() {
            return List.of();
        }

        @Override
        public void save(List<QueuedTransaction> transactions) {}

        @Override
        public void forgetBelow(long nonce) {}
    };

    List<QueuedTransaction> load();

    /** Stores all the transactions or none, durably. Each replaces any stored transaction with the same nonce. */
    void save(List<QueuedTransaction> transactions);

    void forgetBelow(long nonce);
}
