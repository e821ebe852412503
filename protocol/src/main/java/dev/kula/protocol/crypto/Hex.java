package dev.kula.protocol.crypto;

import java.util.HexFormat;

/** Fixed-length hexadecimal text, as Ethereum writes it. */
final class Hex {
    private Hex() {}

    /** The text is left out of the error, because it may be a secret. */
    static byte[] parse(String text, int length, String what) {
        if (text.length() == 2 + 2 * length && text.startsWith("0x")) {
            try {
                return HexFormat.of().parseHex(text, 2, text.length());
            } catch (IllegalArgumentException quotesTheText) {
                // The error below replaces this one, which quotes the text.
            }
        }
        throw new IllegalArgumentException(what + " is 0x and " + 2 * length + " hexadecimal digits");
    }

    static String format(byte[] bytes) {
        return "0x" + HexFormat.of().formatHex(bytes);
    }
}
