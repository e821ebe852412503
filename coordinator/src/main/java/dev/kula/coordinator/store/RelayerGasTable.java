package dev.kula.coordinator.store;

import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The gas that relayers have spent on one chain, and for whom. Sums cover every relayer key on the database. */
public final class RelayerGasTable {
    private static final String ONE_TRANSACTION = " WHERE chain = ? AND account = ? AND nonce = ?";

    private final Database database;
    private final ChainId chain;

    /** A transaction that is still charged at its gas limit. */
    public record Charge(Address account, long nonce, Bytes32 transaction, long gas) {}

    RelayerGasTable(Database database, ChainId chain) {
        this.database = database;
        this.chain = chain;
    }

    /**
     * Splits the gas evenly among the owners, who are listed once for each leg. Only one version of a replaced
     * transaction can be mined, so a nonce is charged the highest of their gas limits.
     */
    public void charge(Charge charge, List<Address> owners, Instant now) {
        database.atomically(() -> {
            long earlier = database.query(
                            "SELECT COALESCE(SUM(gas), 0) FROM relayer_gas" + ONE_TRANSACTION,
                            row -> row.getLong(1),
                            chain.number(),
                            charge.account(),
                            charge.nonce())
                    .getFirst();
            if (charge.gas() > earlier) {
                long share = Math.ceilDiv(charge.gas() - earlier, owners.size());
                owners.forEach(owner -> add(charge, owner, share));
            }
            database.update(
                    "UPDATE relayer_gas SET tx = ?, charged_at = ?" + ONE_TRANSACTION,
                    charge.transaction(),
                    now.getEpochSecond(),
                    chain.number(),
                    charge.account(),
                    charge.nonce());
        });
    }

    private void add(Charge charge, Address owner, long gas) {
        database.update(
                "INSERT INTO relayer_gas (chain, account, nonce, owner, gas, charged_at) VALUES (?, ?, ?, ?, ?, 0)"
                        + " ON CONFLICT (chain, account, nonce, owner) DO UPDATE SET gas = relayer_gas.gas + excluded.gas",
                chain.number(),
                charge.account(),
                charge.nonce(),
                owner,
                gas);
    }

    /** The charges whose transactions have become final, and so have left the relayer's queue. */
    public List<Charge> awaitingReceipts() {
        return database.query(
                "SELECT account, nonce, tx, SUM(gas) FROM relayer_gas g WHERE tx > '' AND chain = ? AND NOT EXISTS"
                        + " (SELECT 1 FROM relayer_transactions t"
                        + " WHERE t.chain = g.chain AND t.account = g.account AND t.nonce = g.nonce)"
                        + " GROUP BY account, nonce, tx",
                row -> new Charge(
                        Address.parse(row.getString(1)),
                        row.getLong(2),
                        Bytes32.parse(row.getString(3)),
                        row.getLong(4)),
                chain.number());
    }

    /** Scales the owners' shares to what the transaction used, rounding up. */
    public void correct(Charge charge, long gasUsed) {
        database.update(
                "UPDATE relayer_gas SET gas = (gas * ? + ? - 1) / ?, tx = NULL" + ONE_TRANSACTION,
                gasUsed,
                charge.gas(),
                charge.gas(),
                chain.number(),
                charge.account(),
                charge.nonce());
    }

    public Map<Address, Long> spentAfter(Instant start) {
        return database
                .query(
                        "SELECT owner, SUM(gas) FROM relayer_gas WHERE chain = ? AND charged_at > ? GROUP BY owner",
                        row -> Map.entry(Address.parse(row.getString(1)), row.getLong(2)),
                        chain.number(),
                        start.getEpochSecond())
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    public long totalAfter(Instant start) {
        return database.query(
                        "SELECT COALESCE(SUM(gas), 0) FROM relayer_gas WHERE chain = ? AND charged_at > ?",
                        row -> row.getLong(1),
                        chain.number(),
                        start.getEpochSecond())
                .getFirst();
    }

    public void forgetUpTo(Instant end) {
        database.update(
                "DELETE FROM relayer_gas WHERE chain = ? AND charged_at <= ?", chain.number(), end.getEpochSecond());
    }
}
