package dev.kula.coordinator.store;

import dev.kula.protocol.crypto.Bytes32;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/** Makes empty databases of either kind. One real PostgreSQL serves all the tests, with a schema for each. */
public enum EmptyDatabases {
    SQLITE {
        @Override
        public DatabaseAddress create(Path folder) {
            return new DatabaseAddress.File(folder.resolve("a folder?/kula.db"));
        }
    },
    POSTGRESQL {
        @Override
        public DatabaseAddress create(Path folder) {
            String schema = "test_" + SCHEMAS.incrementAndGet();
            administer("CREATE SCHEMA " + schema);
            return DatabaseAddress.parse(
                    "postgresql://postgres@127.0.0.1:" + server().getPort() + "/postgres?currentSchema=" + schema);
        }
    };

    private static final AtomicInteger SCHEMAS = new AtomicInteger();
    private static EmbeddedPostgres server;

    public abstract DatabaseAddress create(Path folder);

    public static Storage open(DatabaseAddress address) {
        return Storage.open(address, Bytes32.keccak256("market"));
    }

    /** The same database, with sessions that {@link #endSessionsOf} can tell by a name. */
    public static DatabaseAddress named(DatabaseAddress address, String name) {
        var shared = (DatabaseAddress.Server) address;
        Map<String, String> options = new HashMap<>(shared.options());
        options.put("ApplicationName", name);
        return new DatabaseAddress.Server(shared.place(), options);
    }

    /** As a broken network or a restart of PostgreSQL would. */
    public static void endSessionsOf(String name) {
        administer(
                "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE application_name = '" + name + "'");
    }

    private static void administer(String sql) {
        try (Connection connection = server().getPostgresDatabase().getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** It stops with the JVM. */
    private static synchronized EmbeddedPostgres server() {
        try {
            server = server == null ? EmbeddedPostgres.start() : server;
            return server;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
