package dev.kula.agent.journal;

import dev.kula.agent.keys.OwnerOnlyFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import java.util.UUID;

/**
 * A seal that consists of a file's random contents and its inode's change time. No program can set that time, so a copy
 * of the file has a different value. Only a snapshot of the whole file system can restore an old seal.
 */
record AntiRollbackSealFile(Path file) implements AntiRollbackSeal {
    private static final int LENGTH = 36;

    static AntiRollbackSealFile beside(Path journal) {
        try {
            return new AntiRollbackSealFile(Path.of(journal.toRealPath() + ".seal"));
        } catch (IOException e) {
            throw new JournalException("cannot find the journal " + journal, e);
        }
    }

    @Override
    public String read() {
        try (InputStream in = Files.newInputStream(file)) {
            boolean isUnix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
            return HexFormat.of().formatHex(in.readNBytes(LENGTH)) + " "
                    + Files.getAttribute(file, isUnix ? "unix:ctime" : "creationTime");
        } catch (NoSuchFileException e) {
            return NONE;
        } catch (IOException e) {
            throw new JournalException("cannot read the journal's seal " + file, e);
        }
    }

    @Override
    public String renew() {
        try {
            OwnerOnlyFiles.touch(file);
            // The file is overwritten in place, so that a full disk cannot leave it empty.
            try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
                channel.write(StandardCharsets.US_ASCII.encode(UUID.randomUUID().toString()));
                channel.force(true);
            }
        } catch (IOException e) {
            throw new JournalException("cannot write the journal's seal " + file, e);
        }
        return read();
    }
}
