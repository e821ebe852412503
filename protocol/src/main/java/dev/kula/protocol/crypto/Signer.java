package dev.kula.protocol.crypto;

import java.math.BigInteger;
import java.util.random.RandomGenerator;
import org.web3j.crypto.ECKeyPair;
import org.web3j.crypto.Sign;

/** Signs for one wallet. It never hands out its key, so an implementation can keep that elsewhere. */
public interface Signer {
    Address address();

    /** Signs a digest as it is, with no prefix. The signature has a low s, and a v of 27 or 28. */
    Signature sign(Bytes32 digest);

    /** A signer that holds this key in memory. */
    static Signer of(ECKeyPair keys) {
        return new InMemorySigner(keys);
    }

    /** A signer with a new key. For real funds the generator must be a {@link java.security.SecureRandom}. */
    static Signer random(RandomGenerator random) {
        while (true) {
            var key = new BigInteger(1, Bytes32.random(random).toArray());
            if (key.signum() > 0 && key.compareTo(Sign.CURVE_PARAMS.getN()) < 0) {
                return of(ECKeyPair.create(key));
            }
        }
    }
}
