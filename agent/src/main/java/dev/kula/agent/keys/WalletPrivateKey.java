package dev.kula.agent.keys;

import dev.kula.protocol.crypto.Signer;
import java.math.BigInteger;
import java.security.SecureRandom;
import org.web3j.crypto.ECKeyPair;
import org.web3j.crypto.Sign;

/** A wallet's private key on its way into a keystore or a signer. Only this package can read it. */
public final class WalletPrivateKey {
    private final ECKeyPair keys;

    WalletPrivateKey(ECKeyPair keys) {
        this.keys = keys;
    }

    public static WalletPrivateKey generate() {
        var random = new SecureRandom();
        BigInteger key;
        do {
            key = new BigInteger(256, random);
        } while (!isValid(key));
        return new WalletPrivateKey(ECKeyPair.create(key));
    }

    static boolean isValid(BigInteger key) {
        return key.signum() > 0 && key.compareTo(Sign.CURVE_PARAMS.getN()) < 0;
    }

    public Signer signer() {
        return Signer.of(keys);
    }

    ECKeyPair keyPair() {
        return keys;
    }
}
