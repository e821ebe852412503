package dev.kula.protocol.crypto;

import java.util.Arrays;
import org.web3j.crypto.ECKeyPair;
import org.web3j.utils.Numeric;

/** Signs with a private key that this process holds. It prints as its address. */
final class InMemorySigner implements Signer {
    private final ECKeyPair keys;
    private final Address address;

    InMemorySigner(ECKeyPair keys) {
        this.keys = keys;
        // web3j's Keys would do this too, but loading it registers a provider of 500 classes.
        byte[] hash = Bytes32.keccak256(Numeric.toBytesPadded(keys.getPublicKey(), 64))
                .toArray();
        this.address = Address.of(Arrays.copyOfRange(hash, 12, 32));
    }

    @Override
    public Address address() {
        return address;
    }

    @Override
    public Signature sign(Bytes32 digest) {
        byte[] parts = EcdsaBackend.FASTEST.sign(keys, digest);
        Signature even = Signature.of(parts, 0);
        return even.isBy(address, digest) ? even : Signature.of(parts, 1);
    }

    @Override
    public String toString() {
        return address.toString();
    }
}
