package dev.kula.chain.queue;

import java.util.List;

/** Where one account's queue on one chain outlives its process. */
public interface TransactionStore {
    /** For a short command, whose acts the contract makes harmless to repeat. */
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

    /** Stores all or none, durably, each in place of any with its nonce. */
    void save(List<QueuedTransaction> transactions);

    void forgetBelow(long nonce);
}
