package dev.kula.coordinator.store;

import dev.kula.protocol.crypto.Bytes32;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Finds whole ids by their first digits. Each lookup reads a short range of an index. */
public final class IdPrefixQuery {
    /** The most ids of each kind that one lookup returns. */
    private static final int MOST = 10;

    private final Database database;

    /** An id, and what it is the id of. */
    public record Match(String kind, Bytes32 id) {}

    IdPrefixQuery(Database database) {
        this.database = database;
    }

    /** The offers, swaps and locks whose ids start with these hexadecimal digits, which may follow {@code 0x}. */
    public List<Match> offersSwapsAndLocks(String prefix) {
        return Stream.of(
                        find("offer", "offers", "id", prefix),
                        find("swap", "swaps", "id", prefix),
                        find("lock", "swap_locks", "id", prefix))
                .flatMap(List::stream)
                .toList();
    }

    /** The same, with the hashlocks and the transactions of locks too. */
    public List<Match> everything(String prefix) {
        return Stream.of(
                        offersSwapsAndLocks(prefix),
                        find("hashlock", "swaps", "hashlock", prefix),
                        find("transaction", "lock_changes", "tx", prefix))
                .flatMap(List::stream)
                .toList();
    }

    private List<Match> find(String kind, String table, String column, String prefix) {
        String start = "0x" + prefix.toLowerCase(Locale.ROOT).replaceFirst("^0x", "");
        int missing = 66 - start.length();
        return database.query(
                "SELECT DISTINCT " + column + " FROM " + table + " WHERE " + column
                        + " BETWEEN ? AND ? ORDER BY 1 LIMIT ?",
                row -> new Match(kind, Bytes32.parse(row.getString(1))),
                start + "0".repeat(missing),
                start + "f".repeat(missing),
                MOST);
    }
}
