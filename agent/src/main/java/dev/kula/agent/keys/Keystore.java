package dev.kula.agent.keys;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kula.protocol.crypto.Signer;
import java.io.IOException;
import java.nio.file.Path;
import org.web3j.crypto.Wallet;
import org.web3j.crypto.WalletFile;
import org.web3j.crypto.exception.CipherException;

/** A key under a password, in the Web3 Secret Storage format, version 3. */
public final class Keystore {
    /** Wallets add fields of their own. */
    private static final ObjectMapper JSON =
            new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    private Keystore() {}

    /** Opens a keystore's text. */
    public static Signer open(String json, String password) {
        try {
            return Signer.of(Wallet.decrypt(password, JSON.readValue(json, WalletFile.class)));
        } catch (CipherException e) {
            boolean wrongPassword = String.valueOf(e.getMessage()).contains("Invalid password");
            throw new UnreadableKeyException(
                    wrongPassword
                            ? "the password does not open this keystore"
                            : "this keystore's version or cipher is not supported; it must be a v3 keystore");
        } catch (JsonProcessingException | RuntimeException malformed) {
            // web3j meets a missing field with whatever exception comes first.
            throw new UnreadableKeyException("this is not a v3 keystore");
        }
    }

    /** Writes a new keystore that only its owner can read. It never replaces a file. */
    public static void write(Path file, WalletPrivateKey key, String password) throws IOException {
        try {
            OwnerOnlyFiles.create(file, JSON.writeValueAsString(Wallet.createStandard(password, key.keyPair())) + "\n");
        } catch (CipherException e) {
            throw new IllegalStateException("this Java has no AES", e);
        }
    }
}
