package dev.kula.coordinator.store;

import dev.kula.coordinator.swap.OfferGasUsage;
import dev.kula.coordinator.swap.SwapState;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.swap.GasBudget.Usage;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What the swaps that have ended count against each offer's gas budget. */
public final class OfferGasTable {
    private static final int COUNTED_A_COMMIT = 500;
    private static final Database.Row<Map.Entry<Bytes32, Usage>> USAGE = row ->
            Map.entry(Bytes32.parse(row.getString("offer")), new Usage(row.getLong("total"), row.getLong("waste")));

    private final Database database;

    OfferGasTable(Database database) {
        this.database = database;
    }

    /** Call it in the transaction that ends the swap, so that a crash counts the swap exactly once. */
    void add(SwapState ended) {
        database.updateEach(
                "INSERT INTO offer_gas (offer, total, waste) VALUES (?, ?, ?) ON CONFLICT (offer) DO UPDATE"
                        + " SET total = offer_gas.total + excluded.total, waste = offer_gas.waste + excluded.waste",
                OfferGasUsage.spentBy(ended).entrySet().stream().map(each -> new Object[] {
                    each.getKey(), each.getValue().total(), each.getValue().waste()
                }));
    }

    /** Counts the swaps that ended before this table existed, since agents count them too. */
    public void countOlderSwaps() {
        for (List<SwapState> swaps = uncounted(); !swaps.isEmpty(); swaps = uncounted()) {
            countOlder(swaps);
        }
    }

    private List<SwapState> uncounted() {
        return database.query(
                "SELECT body FROM uncounted_swaps JOIN swaps ON id = swap LIMIT ?",
                Database.body(SwapState.class),
                COUNTED_A_COMMIT);
    }

    private void countOlder(List<SwapState> swaps) {
        database.atomically(() -> swaps.forEach(swap -> {
            add(swap);
            database.update(
                    "DELETE FROM uncounted_swaps WHERE swap = ?",
                    swap.proposal().id());
        }));
    }

    /** An offer that has used no gas is absent. */
    public Map<Bytes32, Usage> ofOpenOffers() {
        return toMap(database.query(
                "SELECT offer, total, waste FROM offer_gas JOIN offers ON id = offer WHERE state = ?",
                USAGE,
                OfferState.OPEN));
    }

    public Map<Bytes32, Usage> of(Collection<Bytes32> offers) {
        return toMap(database.queryAmong("SELECT * FROM offer_gas WHERE offer IN (%s)", USAGE, offers));
    }

    private static Map<Bytes32, Usage> toMap(List<Map.Entry<Bytes32, Usage>> rows) {
        return rows.stream().collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }
}
