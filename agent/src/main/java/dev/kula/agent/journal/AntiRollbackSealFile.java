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
 * A seal made of a file's random contents and the time at which its inode last changed. No program can set that time, so
 * a copy of the file reads as another seal. Only a snapshot of the whole file system brings an old seal back.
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
            // Written in place, so that a full disk cannot leave the file empty.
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
