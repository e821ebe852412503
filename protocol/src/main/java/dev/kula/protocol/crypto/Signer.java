package dev.kula.protocol.crypto;

import java.math.BigInteger;
import java.util.random.RandomGenerator;
import org.web3j.crypto.Credentials;
import org.web3j.crypto.ECKeyPair;
import org.web3j.crypto.Sign;

/** One wallet's key. It prints as its address. */
public final class Signer {
    private final Credentials credentials;
    private final Address address;

    public Signer(ECKeyPair keys) {
        this.credentials = Credentials.create(keys);
        this.address = Address.parse(credentials.getAddress());
    }

    /** A new key. For real funds the generator must be a {@link java.security.SecureRandom}. */
    public static Signer random(RandomGenerator random) {
        while (true) {
            var key = new BigInteger(1, Bytes32.random(random).toArray());
            if (key.signum() > 0 && key.compareTo(Sign.CURVE_PARAMS.getN()) < 0) {
                return new Signer(ECKeyPair.create(key));
            }
        }
    }

    public Address address() {
        return address;
    }

    public Signature sign(Bytes32 digest) {
        byte[] parts = EcdsaBackend.FASTEST.sign(credentials.getEcKeyPair(), digest);
        Signature even = Signature.of(parts, 0);
        return even.isBy(address, digest) ? even : Signature.of(parts, 1);
    }

    /** For signing transactions and writing keystores. */
    public Credentials credentials() {
        return credentials;
    }

    @Override
    public String toString() {
        return address.toString();
    }
}
