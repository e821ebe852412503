package dev.kula.protocol.crypto;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.kula.protocol.Require;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.digests.KeccakDigest;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.jspecify.annotations.Nullable;

/** A hash, id or salt. */
public final class Bytes32 implements Comparable<Bytes32> {
    public static final int LENGTH = 32;
    public static final Bytes32 ZERO = of(new byte[LENGTH]);

    private final byte[] bytes;

    private Bytes32(byte[] bytes) {
        Require.that(bytes.length == LENGTH, "expected 32 bytes");
        this.bytes = bytes;
    }

    public static Bytes32 of(byte[] bytes) {
        return new Bytes32(bytes.clone());
    }

    @JsonCreator
    public static Bytes32 parse(String text) {
        return new Bytes32(Hex.parse(text, LENGTH, "a 32-byte value"));
    }

    public static Bytes32 random(RandomGenerator random) {
        byte[] bytes = new byte[LENGTH];
        random.nextBytes(bytes);
        return new Bytes32(bytes);
    }

    public static Bytes32 keccak256(byte[] input) {
        return digest(new KeccakDigest(256), input);
    }

    public static Bytes32 keccak256(String text) {
        return keccak256(text.getBytes(StandardCharsets.UTF_8));
    }

    public static Bytes32 sha256(byte[] input) {
        return digest(new SHA256Digest(), input);
    }

    private static Bytes32 digest(Digest digest, byte[] input) {
        byte[] hash = new byte[LENGTH];
        digest.update(input, 0, input.length);
        digest.doFinal(hash, 0);
        return new Bytes32(hash);
    }

    public byte[] toArray() {
        return bytes.clone();
    }

    /** Enough digits to tell ids apart on a screen. */
    public String brief() {
        return toString().substring(0, 10);
    }

    @Override
    public int compareTo(Bytes32 other) {
        return Arrays.compareUnsigned(bytes, other.bytes);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Bytes32 that && Arrays.equals(bytes, that.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    @JsonValue
    @Override
    public String toString() {
        return Hex.format(bytes);
    }
}
