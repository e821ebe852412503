package dev.kula.protocol.crypto;

import dev.kula.protocol.Require;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;

/** Encodes values as 32-byte words, which is how both the contract ABI and EIP-712 lay out a struct. */
public final class AbiEncoder {
    private static final Bytes32 KULA_DOMAIN = struct(Bytes32.keccak256("EIP712Domain(string name,string version)"))
            .add("Kula")
            .add("1")
            .hash();

    private ByteBuffer out = ByteBuffer.allocate(8 * Bytes32.LENGTH);

    /** Starts an EIP-712 struct with the hash of its type. */
    public static AbiEncoder struct(Bytes32 typeHash) {
        return new AbiEncoder().add(typeHash);
    }

    public AbiEncoder add(Bytes32 word) {
        return padded(word.toArray());
    }

    public AbiEncoder add(Address address) {
        return padded(address.toArray());
    }

    public AbiEncoder add(BigInteger number) {
        Require.uint256(number, "a number");
        return padded(number.toByteArray());
    }

    public AbiEncoder add(long number) {
        return add(BigInteger.valueOf(number));
    }

    /** Adds an EIP-712 string, which is encoded as its hash. */
    public AbiEncoder add(String text) {
        return add(Bytes32.keccak256(text));
    }

    /** Adds an EIP-712 array, which is encoded as the hash of its members' words. */
    public <T> AbiEncoder addAll(List<T> members, BiConsumer<AbiEncoder, T> addMember) {
        AbiEncoder array = new AbiEncoder();
        members.forEach(member -> addMember.accept(array, member));
        return add(array.hash());
    }

    private AbiEncoder padded(byte[] bytes) {
        int length = Math.min(bytes.length, Bytes32.LENGTH);
        if (!out.hasRemaining()) {
            out = ByteBuffer.allocate(2 * out.capacity()).put(out.flip());
        }
        out.position(out.position() + Bytes32.LENGTH - length).put(bytes, bytes.length - length, length);
        return this;
    }

    public byte[] toArray() {
        return Arrays.copyOf(out.array(), out.position());
    }

    public Bytes32 hash() {
        return Bytes32.keccak256(toArray());
    }

    /** The digest that a wallet signs for this struct in Kula's own EIP-712 domain, which names no chain. */
    public Bytes32 digest() {
        return digestIn(KULA_DOMAIN);
    }

    public Bytes32 digestIn(Bytes32 domain) {
        return Bytes32.keccak256(ByteBuffer.allocate(2 + 2 * Bytes32.LENGTH)
                .putShort((short) 0x1901)
                .put(domain.toArray())
                .put(hash().toArray())
                .array());
    }
}
