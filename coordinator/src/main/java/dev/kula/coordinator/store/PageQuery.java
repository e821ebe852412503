package dev.kula.coordinator.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Reads a page of a table's rows, in order of arrival or in reverse.
 *
 * @param ownedBy an SQL condition with one parameter, the owner
 */
record PageQuery(Database database, String table, String ownedBy, PageRequest request) {
    /** No index holds the assets, so a page that filters by them searches only this many rows, and may be empty. */
    static final int MOST_ROWS_SEARCHED = 5000;

    private static final int PAGE_BYTES = 1 << 20;

    /** The page ends early once it exceeds 1 MiB. */
    <T> Page<T> read(Database.Row<T> row) {
        List<Object> arguments = new ArrayList<>();
        StringBuilder sql = indexedConditions(arguments);
        Optional<Long> lastSearched = request.assets().isEmpty() ? Optional.empty() : lastSearched();
        lastSearched.ifPresent(ordinal -> {
            sql.append(request.newestFirst() ? " AND ordinal >= ?" : " AND ordinal <= ?");
            arguments.add(ordinal);
        });
        for (AssetFilter asset : request.assets()) {
            sql.append(" AND body LIKE ?");
            arguments.add(asset.jsonPattern());
        }
        sql.append(order()).append(" LIMIT ?");
        arguments.add(request.limit() + 1);
        List<Integer> sizes =
                database.query("SELECT octet_length(body)" + sql, each -> each.getInt(1), arguments.toArray());
        int count = 0;
        for (long bytes = 0; count < Math.min(sizes.size(), request.limit()) && bytes < PAGE_BYTES; count++) {
            bytes += sizes.get(count);
        }
        arguments.set(arguments.size() - 1, count);
        List<Map.Entry<String, T>> rows = database.query(
                "SELECT *" + sql, each -> Map.entry(each.getString("ordinal"), row.read(each)), arguments.toArray());
        return new Page<>(
                rows.stream().map(Map.Entry::getValue).toList(),
                sizes.size() > count && !rows.isEmpty()
                        ? rows.getLast().getKey()
                        : lastSearched.map(String::valueOf).orElse(null));
    }

    /** The ordinal at which a search by asset stops, or empty if it reaches the end of the table first. */
    private Optional<Long> lastSearched() {
        List<Object> arguments = new ArrayList<>();
        String sql = "SELECT ordinal" + indexedConditions(arguments) + order() + " LIMIT 1 OFFSET "
                + (MOST_ROWS_SEARCHED - 1);
        return database.find(sql, row -> row.getLong(1), arguments.toArray());
    }

    private StringBuilder indexedConditions(List<Object> arguments) {
        boolean backwards = request.newestFirst() && request.cursor() > 0;
        var sql = new StringBuilder(" FROM " + table + " WHERE ordinal " + (backwards ? "<" : ">") + " ?");
        arguments.add(request.cursor());
        if (request.owner() != null) {
            sql.append(" AND ").append(ownedBy);
            arguments.add(request.owner());
        }
        if (request.state() != null) {
            sql.append(" AND state = ?");
            arguments.add(request.state());
        }
        return sql;
    }

    private String order() {
        return request.newestFirst() ? " ORDER BY ordinal DESC" : " ORDER BY ordinal";
    }
}
