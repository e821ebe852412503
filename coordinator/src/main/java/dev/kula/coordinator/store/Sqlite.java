package dev.kula.coordinator.store;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.SQLException;
import java.util.Objects;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteDataSource;

/** Opens a SQLite file for one coordinator, and brings its schema up to date. */
final class Sqlite {
    private Sqlite() {}

    static Database open(Path path) {
        Path file = path.toAbsolutePath();
        try {
            Files.createDirectories(Objects.requireNonNullElse(file.getParent(), file));
            return open(
                    file,
                    FileChannel.open(Path.of(file + ".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE));
        } catch (IOException | SQLException | FlywayException e) {
            throw new StorageException("cannot open the database " + path + ": " + e.getMessage(), e);
        }
    }

    private static Database open(Path file, FileChannel tenancy) throws IOException, SQLException {
        try {
            claim(tenancy);
            createPrivately(file);
            SQLiteDataSource source = source(file);
            Flyway.configure(Sqlite.class.getClassLoader())
                    .loggers(MigrationLog.class.getName())
                    .dataSource(source)
                    .locations("classpath:dev/kula/coordinator/migrations")
                    .failOnMissingLocations(true)
                    // By default Flyway runs on a schema from a later release, which this code would misread.
                    .ignoreMigrationPatterns(new String[0])
                    .load()
                    .migrate();
            return new Database(source.getConnection(), source.getConnection(), tenancy);
        } catch (IOException | SQLException | RuntimeException e) {
            tenancy.close();
            throw e;
        }
    }

    /** Two coordinators on one file would reserve an offer twice. */
    private static void claim(FileChannel tenancy) throws IOException {
        try {
            if (tenancy.tryLock() == null) {
                throw new OverlappingFileLockException();
            }
        } catch (OverlappingFileLockException e) {
            throw new IOException("another coordinator has it open", e);
        }
    }

    /** The file holds the secrets of swaps under way. SQLite gives its side files the same permissions. */
    private static void createPrivately(Path file) throws IOException {
        if (Files.notExists(file)
                && file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.createFile(file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        }
    }

    private static SQLiteDataSource source(Path file) {
        var config = new SQLiteConfig();
        config.setJournalMode(SQLiteConfig.JournalMode.WAL);
        config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
        config.enforceForeignKeys(true);
        config.setGetGeneratedKeys(false);
        var source = new SQLiteDataSource(config);
        source.setUrl("jdbc:sqlite:" + file.toUri());
        return source;
    }
}
