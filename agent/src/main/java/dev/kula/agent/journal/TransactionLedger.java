package dev.kula.agent.journal;

import dev.kula.chain.queue.QueuedTransaction;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.json.Json;
import java.util.List;

/** The wallet's signed transactions on one chain, until they are final. */
final class TransactionLedger implements TransactionStore {
    private final JournalDatabase database;
    private final ChainId chain;

    TransactionLedger(JournalDatabase database, ChainId chain) {
        this.database = database;
        this.chain = chain;
    }

    @Override
    public List<QueuedTransaction> load() {
        return database.documents(
                QueuedTransaction.class, "SELECT queued FROM transactions WHERE chain = ? ORDER BY nonce", chain);
    }

    @Override
    public void save(List<QueuedTransaction> transactions) {
        database.atomically(() -> transactions.forEach(each -> database.execute(
                "INSERT OR REPLACE INTO transactions VALUES (?, ?, ?)", chain, each.nonce(), Json.write(each))));
    }

    @Override
    public void forgetBelow(long nonce) {
        database.execute("DELETE FROM transactions WHERE chain = ? AND nonce < ?", chain, nonce);
    }
}
