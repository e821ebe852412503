package dev.kula.agent.journal;

import dev.kula.chain.TransactionPurpose;
import dev.kula.chain.queue.QueuedTransaction;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import java.util.List;
import org.web3j.utils.Numeric;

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
        database.atomically(() -> transactions.forEach(each -> {
            database.execute(
                    "INSERT OR REPLACE INTO transactions VALUES (?, ?, ?)", chain, each.nonce(), Json.write(each));
            noteForHistory(each);
        }));
    }

    /** Keeps the hash of every version of a transaction, since any one of them may be the one that is mined. */
    private void noteForHistory(QueuedTransaction transaction) {
        Bytes32 hash = Bytes32.keccak256(Numeric.hexStringToByteArray(transaction.raw()));
        // The legs of a joint lock each give a purpose, and share one id.
        List<Bytes32> locks = transaction.call().purposes().stream()
                .flatMap(purpose -> TransactionPurpose.lockIn(purpose).stream())
                .distinct()
                .toList();
        locks.forEach(lock ->
                database.execute("INSERT OR IGNORE INTO lock_transactions VALUES (?, ?, ?)", lock, hash, locks.size()));
    }

    @Override
    public void forgetBelow(long nonce) {
        database.execute("DELETE FROM transactions WHERE chain = ? AND nonce < ?", chain, nonce);
    }
}
