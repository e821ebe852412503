package dev.kula.formats.text;

import dev.kula.formats.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;

/** The one place where a file's bytes become text. The text has no byte-order mark, and its lines end in LF. */
public record TextFile(Path path, String text) {
    private static final int MAX_BYTES = FileLimits.FILE_MEBIBYTES << 20;
    private static final char REPLACEMENT = 0xFFFD;
    private static final String BYTE_ORDER_MARK = Character.toString(0xFEFF);
    private static final String DOS_END_OF_FILE = Character.toString(0x1A);

    public static TextFile read(Path path, List<String> warnings) {
        byte[] bytes = bytes(path);
        Charset charset = charset(bytes);
        String text = new String(bytes, charset);
        int firstStray = text.indexOf(REPLACEMENT);
        if (firstStray >= 0 && charset.equals(StandardCharsets.UTF_8)) {
            String mended = withStrayBytesAsWindows1252(bytes);
            if (!mended.equals(text)) {
                warnings.add(path + ":" + lineAt(text, firstStray)
                        + ": bytes that are not UTF-8 were read as Windows-1252; if names look wrong, save as UTF-8");
            }
            text = mended;
        }
        if (text.indexOf('\0') >= 0) {
            throw new BadInputException(
                    path, lineAt(text, text.indexOf('\0')), "this is not a text file; save it as plain text in UTF-8");
        }
        // Files that were joined together have byte-order marks in the middle too.
        return new TextFile(
                path, withLineFeeds(text).replace(BYTE_ORDER_MARK, "").replace(DOS_END_OF_FILE, ""));
    }

    public BadInputException error(int line, String message) {
        return new BadInputException(path, line, message);
    }

    public String warning(int line, String message) {
        return path + ":" + line + ": " + message;
    }

    private static byte[] bytes(Path path) {
        try (InputStream in = Files.newInputStream(path)) {
            // A pipe has no size, so the read is bounded as well.
            if (Files.size(path) <= MAX_BYTES) {
                byte[] bytes = in.readNBytes(MAX_BYTES + 1);
                if (bytes.length <= MAX_BYTES) {
                    return bytes;
                }
            }
            throw new BadInputException(path + ": over the limit of " + FileLimits.FILE_MEBIBYTES + " MiB for a file");
        } catch (NoSuchFileException missing) {
            throw new BadInputException(path + ": no such file", missing);
        } catch (AccessDeniedException denied) {
            throw new BadInputException(path + ": no permission to read it", denied);
        } catch (IOException failure) {
            throw new BadInputException(path + ": cannot be read: " + failure.getMessage(), failure);
        }
    }

    /** Goes by the byte-order mark or, where there is none, by the zero bytes around an ASCII first character. */
    private static Charset charset(byte[] bytes) {
        if (bytes.length < 2) {
            return StandardCharsets.UTF_8;
        }
        int first = (bytes[0] & 0xFF) << 8 | (bytes[1] & 0xFF);
        boolean thenZeros = bytes.length >= 4 && bytes[2] == 0 && bytes[3] == 0;
        if (first == 0) {
            return thenZeros ? StandardCharsets.UTF_8 : Charset.forName("UTF-32BE");
        }
        if (first == 0xFFFE || bytes[1] == 0) {
            return thenZeros ? Charset.forName("UTF-32LE") : StandardCharsets.UTF_16LE;
        }
        return first == 0xFEFF || bytes[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
    }

    /** Wants files are pasted together from many people's editors, so one file may mix the two encodings. */
    private static String withStrayBytesAsWindows1252(byte[] bytes) {
        Charset legacy = Charset.forName("windows-1252");
        CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        while (utf8.decode(in, out, true).isError()) {
            out.put(new String(new byte[] {in.get()}, legacy));
        }
        return out.flip().toString();
    }

    private static String withLineFeeds(String text) {
        return text.indexOf('\r') < 0 ? text : text.replace("\r\n", "\n").replace('\r', '\n');
    }

    private static int lineAt(String text, int offset) {
        String before = withLineFeeds(text.substring(0, offset));
        return 1 + (int) before.chars().filter(each -> each == '\n').count();
    }
}
