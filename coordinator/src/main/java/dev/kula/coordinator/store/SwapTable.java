package dev.kula.coordinator.store;

import dev.kula.coordinator.swap.EndedState;
import dev.kula.coordinator.swap.SwapState;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Seat;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The state of every swap ever proposed, found by its id, its owners or its locks. */
public final class SwapTable {
    private static final Database.Row<SwapState> STATE = Database.body(SwapState.class);

    private final Database database;

    SwapTable(Database database) {
        this.database = database;
    }

    public void save(Bytes32 id, SwapState state, Instant now) {
        Object[] values = {state.label(), state instanceof EndedState ? 0 : 1, Json.write(state), id};
        database.atomically(() -> {
            if (state instanceof EndedState
                    && database.find("SELECT 1 FROM swaps WHERE id = ? AND live = 0", row -> true, id)
                            .isEmpty()) {
                new OfferGasTable(database).add(state);
            }
            if (database.update("UPDATE swaps SET state = ?, live = ?, body = ? WHERE id = ?", values) == 0) {
                database.update(
                        "INSERT INTO swaps (state, live, body, id, ordinal) VALUES (?, ?, ?, ?, "
                                + Database.nextOrdinal("swaps") + ")",
                        values);
                state.proposal().seats().stream()
                        .map(Seat::owner)
                        .distinct()
                        .forEach(owner ->
                                database.update("INSERT INTO swap_owners (owner, swap) VALUES (?, ?)", owner, id));
            }
            database.update(
                    "INSERT INTO swap_steps (swap, state, reached_at) VALUES (?, ?, ?) ON CONFLICT DO NOTHING",
                    id,
                    state.label(),
                    now.getEpochSecond());
            Plan plan = state.plan();
            if (plan != null
                    && database.find("SELECT 1 FROM swap_locks WHERE swap = ?", row -> true, id)
                            .isEmpty()) {
                if (!plan.proposal().isDirect()) {
                    database.update("UPDATE swaps SET hashlock = ? WHERE id = ?", plan.hashlock(), id);
                }
                plan.hashes()
                        .forEach(hash -> database.update(
                                "INSERT INTO secret_hashes (hash, swap) VALUES (?, ?) ON CONFLICT DO NOTHING",
                                hash,
                                id));
                plan.locks()
                        .forEach(lock -> database.update(
                                "INSERT INTO swap_locks (id, swap) VALUES (?, ?) ON CONFLICT DO NOTHING",
                                lock.id(),
                                id));
            }
        });
    }

    public Optional<SwapState> find(Bytes32 id) {
        return database.find("SELECT body FROM swaps WHERE id = ?", STATE, id);
    }

    /** The states that a swap has shown, in order. */
    public List<SwapStep> stepsOf(Bytes32 id) {
        return database
                .query(
                        "SELECT state, reached_at FROM swap_steps WHERE swap = ?",
                        row -> new SwapStep(row.getString(1), Instant.ofEpochSecond(row.getLong(2))),
                        id)
                .stream()
                .sorted(Comparator.comparing(SwapStep::time)
                        .thenComparingInt(step -> SwapState.LABELS.indexOf(step.state())))
                .toList();
    }

    /** Whether a crossing seat of any plan has accepted with this hash. */
    public boolean hasPlanWith(Bytes32 hash) {
        return database.find("SELECT 1 FROM secret_hashes WHERE hash = ?", row -> true, hash)
                .isPresent();
    }

    public Optional<SwapState> findByLock(Bytes32 lock) {
        return database.find(
                "SELECT body FROM swaps WHERE id = (SELECT swap FROM swap_locks WHERE id = ?)", STATE, lock);
    }

    /** The swaps that have not ended, oldest first. */
    public List<SwapState> live() {
        return database.query("SELECT body FROM swaps WHERE live = 1 ORDER BY ordinal", STATE);
    }

    /** The newest of the swaps that have ended. */
    public List<SwapState> lastEnded(int most) {
        return database.query("SELECT body FROM swaps WHERE live = 0 ORDER BY ordinal DESC LIMIT ?", STATE, most);
    }

    /** The live swaps in which any of these owners has a seat. */
    public List<SwapState> liveOf(Set<Address> owners) {
        return database.queryAmong(
                "SELECT body FROM swaps WHERE live = 1"
                        + " AND EXISTS (SELECT 1 FROM swap_owners WHERE swap = swaps.id AND owner IN (%s))",
                STATE, owners);
    }

    public long count(String state) {
        return database.query("SELECT COUNT(*) FROM swaps WHERE state = ?", row -> row.getLong(1), state)
                .getFirst();
    }

    public Page<SwapState> page(PageRequest request) {
        return new PageQuery(database, "swaps", "id IN (SELECT swap FROM swap_owners WHERE owner = ?)", request)
                .read(STATE);
    }
}
