package dev.kula.coordinator.store;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Objects;
import java.util.Optional;
import org.flywaydb.core.api.FlywayException;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteDataSource;

/** A SQLite file. A file lock keeps other coordinators out, so this one is the only writer and always the primary. */
record SqliteEngine(SQLiteDataSource source, FileChannel lockFile) implements DatabaseEngine {
    static SqliteEngine open(Path path) {
        Path file = path.toAbsolutePath();
        try {
            Files.createDirectories(Objects.requireNonNullElse(file.getParent(), file));
            return open(
                    file,
                    FileChannel.open(Path.of(file + ".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE));
        } catch (IOException | FlywayException e) {
            throw new StorageException("cannot open the database " + path + ": " + e.getMessage(), e);
        }
    }

    private static SqliteEngine open(Path file, FileChannel lockFile) throws IOException {
        try {
            claim(lockFile);
            createPrivately(file);
            SQLiteDataSource source = source(file);
            Migrations.apply(source, "both");
            return new SqliteEngine(source, lockFile);
        } catch (IOException | RuntimeException e) {
            lockFile.close();
            throw e;
        }
    }

    @Override
    public Connection connect() throws SQLException {
        return source.getConnection();
    }

    @Override
    public Connection connectWatched() throws SQLException {
        Connection connection = connect();
        try (Statement statement = connection.createStatement()) {
            // Checkpoints are rare, so that a page which changes many times between them is copied only once.
            statement.execute("PRAGMA wal_autocheckpoint = 16384");
        }
        return connection;
    }

    @Override
    public void lockForWriting(DatabaseSession session) {}

    @Override
    public Optional<Long> takePrimaryLease(DatabaseSession session) {
        return Optional.of(0L);
    }

    @Override
    public void close() throws IOException {
        lockFile.close();
    }

    /** Two coordinators on one file would reserve an offer twice. */
    private static void claim(FileChannel lockFile) throws IOException {
        try {
            if (lockFile.tryLock() == null) {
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
        // The cache is 32 MiB, because ids are random, so each new offer touches a different page of their index.
        config.setCacheSize(-32_768);
        config.enforceForeignKeys(true);
        config.setGetGeneratedKeys(false);
        var source = new SQLiteDataSource(config);
        source.setUrl("jdbc:sqlite:" + file.toUri());
        return source;
    }
}
