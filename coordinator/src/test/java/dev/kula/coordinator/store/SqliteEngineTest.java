package dev.kula.coordinator.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SqliteEngineTest {
    @TempDir
    Path folder;

    private Path file;
    private Storage storage;

    @BeforeEach
    void open() {
        file = folder.resolve("kula.db");
        storage = EmptyDatabases.open(new DatabaseAddress.File(file));
    }

    @AfterEach
    void close() {
        storage.close();
    }

    @Test
    void onlyItsOwnerCanReadTheFile() throws IOException {
        assumeTrue(file.getFileSystem().supportedFileAttributeViews().contains("posix"), "needs POSIX permissions");

        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
        assertThat(Files.size(file)).isPositive();
    }

    @Test
    void twoCoordinatorsCannotShareAFile() {
        assertThatThrownBy(() -> EmptyDatabases.open(new DatabaseAddress.File(file)))
                .isInstanceOf(StorageException.class)
                .hasMessageContaining("another coordinator");
    }

    @Test
    void aFileThatIsNoDatabaseIsRefusedAndLeftAlone() throws IOException {
        Path notes = Files.writeString(folder.resolve("notes.txt"), "my notes ".repeat(100));

        assertThatThrownBy(() -> EmptyDatabases.open(new DatabaseAddress.File(notes)))
                .isInstanceOf(StorageException.class)
                .hasMessageContaining("notes.txt");
        assertThat(notes).hasContent("my notes ".repeat(100));
    }
}
