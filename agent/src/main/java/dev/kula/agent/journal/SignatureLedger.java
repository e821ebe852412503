package dev.kula.agent.journal;

import dev.kula.agent.settle.SignatureStore;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.lock.LockSignature;
import dev.kula.protocol.swap.GasBudget;
import java.util.Optional;

/** Stores the wallet's signature of each joint lock. */
final class SignatureLedger implements SignatureStore {
    private final JournalDatabase database;

    SignatureLedger(JournalDatabase database) {
        this.database = database;
    }

    @Override
    public void save(Bytes32 swap, LockSignature signature, long approvalGas) {
        database.execute(
                "INSERT INTO lock_signatures (lock, swap, signature, approval_gas) VALUES (?, ?, ?, ?)",
                signature.lock(),
                swap,
                Json.write(signature),
                approvalGas);
    }

    @Override
    public Optional<LockSignature> find(Bytes32 lock) {
        return database
                .documents(LockSignature.class, "SELECT signature FROM lock_signatures WHERE lock = ?", lock)
                .stream()
                .findFirst();
    }

    @Override
    public void noteSentLock(Bytes32 lock, long gas) {
        database.execute("UPDATE lock_signatures SET sending_gas = ? WHERE lock = ?", gas, lock);
    }

    @Override
    public boolean hasSentLock(Bytes32 lock) {
        return database.exists("SELECT 1 FROM lock_signatures WHERE lock = ? AND sending_gas > 0", lock);
    }

    /** The rates for a leg include its approval, so approvals are added only for seats whose legs were never locked. */
    GasBudget.Usage gasOf(Bytes32 offer) {
        return database
                .query(
                        "SELECT sending_gas + iif(aborted.swap IS NULL, 0, approval_gas), draws AND NOT live"
                                + " FROM seated_offers JOIN seats USING (swap, seat) JOIN lock_signatures USING (swap)"
                                + " LEFT JOIN aborted_seats aborted USING (swap, seat) WHERE offer = ?",
                        row -> new GasBudget.Usage(row.getLong(1), row.getBoolean(2) ? 0 : row.getLong(1)),
                        offer)
                .stream()
                .reduce(GasBudget.Usage.NONE, GasBudget.Usage::plus);
    }
}
