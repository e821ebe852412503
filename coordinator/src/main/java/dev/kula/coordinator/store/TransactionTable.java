package dev.kula.coordinator.store;

import dev.kula.chain.queue.QueuedTransaction;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.json.Json;
import java.util.List;

/** The relayer's transactions on one chain that are not yet final. */
record TransactionTable(Database database, ChainId chain, Address account) implements TransactionStore {
    private static final String OURS = " FROM relayer_transactions WHERE chain = ? AND account = ?";

    @Override
    public List<QueuedTransaction> load() {
        return database.query(
                "SELECT body" + OURS + " ORDER BY nonce",
                Database.body(QueuedTransaction.class),
                chain.number(),
                account);
    }

    @Override
    public void save(List<QueuedTransaction> transactions) {
        database.atomically(() -> transactions.forEach(transaction -> database.update(
                "INSERT INTO relayer_transactions (chain, account, nonce, body) VALUES (?, ?, ?, ?)"
                        + " ON CONFLICT (chain, account, nonce) DO UPDATE SET body = excluded.body",
                chain.number(),
                account,
                transaction.nonce(),
                Json.write(transaction))));
    }

    @Override
    public void forgetBelow(long nonce) {
        database.update("DELETE" + OURS + " AND nonce < ?", chain.number(), account, nonce);
    }
}
