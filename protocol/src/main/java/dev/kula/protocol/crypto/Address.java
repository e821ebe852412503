package dev.kula.protocol.crypto;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.kula.protocol.MemoizingCache;
import dev.kula.protocol.Require;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** An account or contract. It prints in EIP-55 form. */
public final class Address implements Comparable<Address> {
    private static final int LENGTH = 20;
    public static final Address ZERO = of(new byte[LENGTH]);

    /** Parsing is cached, since each checksum costs a hash and the same owners and tokens recur. */
    private static final MemoizingCache<String, Address> PARSED = new MemoizingCache<>(Address::parseAfresh);

    private final byte[] bytes;
    private final String checksummed;

    private Address(byte[] bytes, String checksummed) {
        this.bytes = bytes;
        this.checksummed = checksummed;
    }

    public static Address of(byte[] bytes) {
        Require.that(bytes.length == LENGTH, "an address is 20 bytes");
        String lower = HexFormat.of().formatHex(bytes);
        byte[] hash = Bytes32.keccak256(lower).toArray();
        StringBuilder text = new StringBuilder("0x");
        for (int i = 0; i < lower.length(); i++) {
            boolean capital = (hash[i / 2] & (i % 2 == 0 ? 0x80 : 0x08)) != 0;
            text.append(capital ? Character.toUpperCase(lower.charAt(i)) : lower.charAt(i));
        }
        return new Address(bytes.clone(), text.toString());
    }

    /**
     * Accepts all lower case, all upper case, or mixed case with a valid checksum. An invalid checksum means a typing
     * mistake.
     */
    @JsonCreator
    public static Address parse(String text) {
        return PARSED.get(text);
    }

    private static Address parseAfresh(String text) {
        Address address = of(Hex.parse(text, LENGTH, "an address"));
        String digits = text.substring(2);
        Require.that(
                text.equals(address.checksummed)
                        || digits.equals(digits.toLowerCase(Locale.ROOT))
                        || digits.equals(digits.toUpperCase(Locale.ROOT)),
                "address " + text + " has a wrong EIP-55 checksum; check it for a typing mistake");
        return address;
    }

    public byte[] toArray() {
        return bytes.clone();
    }

    /** Enough digits to tell addresses apart on a screen. */
    public String brief() {
        return checksummed.substring(0, 10);
    }

    @Override
    public int compareTo(Address other) {
        return Arrays.compareUnsigned(bytes, other.bytes);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Address that && checksummed.equals(that.checksummed);
    }

    @Override
    public int hashCode() {
        return checksummed.hashCode();
    }

    @JsonValue
    @Override
    public String toString() {
        return checksummed;
    }
}
