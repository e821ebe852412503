package dev.kula.protocol.crypto;

import org.web3j.crypto.ECKeyPair;
import org.web3j.crypto.Keys;

/** Signs with a private key that this process holds. It prints as its address. */
final class InMemorySigner implements Signer {
    private final ECKeyPair keys;
    private final Address address;

    InMemorySigner(ECKeyPair keys) {
        this.keys = keys;
        this.address = Address.parse("0x" + Keys.getAddress(keys));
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
