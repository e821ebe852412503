package dev.kula.agent.journal;

import dev.kula.agent.keys.OwnerOnlyFiles;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A file lock that keeps a second agent off a journal. Two agents would lock and release without knowing of each other.
 */
public final class JournalLock implements AutoCloseable {
    /** On POSIX, closing any channel to a file drops the process's lock on it, so the process never opens two. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path file;
    private final FileChannel channel;

    private JournalLock(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    /** Whether an agent is running on this journal. */
    public static boolean isHeld(Path journal) {
        try {
            take(journal).close();
            return false;
        } catch (JournalException taken) {
            return true;
        }
    }

    /** The system releases the lock when its process dies, however it dies. */
    public static JournalLock take(Path journal) {
        try {
            OwnerOnlyFiles.touch(journal);
            Path file = Path.of(journal.toRealPath() + ".lock");
            OwnerOnlyFiles.touch(file);
            if (HELD.add(file)) {
                var lock = new JournalLock(file, FileChannel.open(file, StandardOpenOption.WRITE));
                if (lock.channel.tryLock() != null) {
                    return lock;
                }
                lock.close();
            }
            throw new JournalException("another agent is using the journal " + journal + "; stop it first");
        } catch (IOException e) {
            throw new JournalException("cannot lock the journal " + journal, e);
        }
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new JournalException("cannot unlock " + file, e);
        } finally {
            HELD.remove(file);
        }
    }
}
