package dev.kula.agent.keys;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kula.protocol.crypto.Signer;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.text.Normalizer;
import java.util.Map;
import java.util.stream.Stream;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.web3j.crypto.ECKeyPair;
import org.web3j.crypto.Hash;
import org.web3j.crypto.Wallet;
import org.web3j.crypto.exception.CipherException;

/** A key under a password, in the Web3 Secret Storage format, version 3. */
public final class Keystore {
    private static final int AES_BYTES = 16;
    private static final int KEY_BYTES = 32;
    private static final Map<String, String> CIPHERS =
            Map.of("aes-128-ctr", "AES/CTR/NoPadding", "aes-128-cbc", "AES/CBC/PKCS5Padding");

    private Keystore() {}

    /** Opens a keystore's text. Fields that wallets add of their own are ignored. */
    public static Signer open(String json, String password) {
        KeystoreJson root = KeystoreJson.parse(json);
        if (root.find("encseed").isPresent()) {
            throw KeystoreJson.unsupported("format, that of the 2014 presale,", "version 3");
        }
        if (root.positive("version") != 3) {
            throw KeystoreJson.unsupported("version, " + root.word("version") + ",", "version 3");
        }
        KeystoreJson crypto = root.object("crypto");
        String cipher = CIPHERS.get(crypto.word("cipher"));
        if (cipher == null) {
            throw KeystoreJson.unsupported("cipher, " + crypto.word("cipher") + ",", "aes-128-ctr and aes-128-cbc");
        }
        Signer signer = Signer.of(ECKeyPair.create(decrypt(crypto, cipher, derivedKey(crypto, password))));
        // The MAC does not cover the IV, so only the address can show that a damaged IV gave another key.
        String stated = root.find("address").map(JsonNode::asText).orElse("").replaceFirst("^(0x)?", "0x");
        if (stated.matches("0x\\p{XDigit}{40}")
                && !stated.equalsIgnoreCase(signer.address().toString())) {
            throw new UnreadableKeyException(
                    "this keystore is damaged: it names " + stated + ", but holds the key of " + signer.address());
        }
        return signer;
    }

    /** Some wallets, such as ethers, normalise a password before they use it, and others take it as typed. */
    private static byte[] derivedKey(KeystoreJson crypto, String password) {
        return Stream.of(password, Normalizer.normalize(password, Normalizer.Form.NFKC))
                .distinct()
                .map(spelling -> KeystoreKeyDerivation.derive(crypto, spelling))
                .filter(derived -> MessageDigest.isEqual(mac(derived, crypto.bytes("ciphertext")), crypto.bytes("mac")))
                .findFirst()
                .orElseThrow(() -> new UnreadableKeyException("the password does not open this keystore"));
    }

    private static byte[] mac(byte[] derived, byte[] ciphertext) {
        return Hash.sha3(ByteBuffer.allocate(AES_BYTES + ciphertext.length)
                .put(derived, AES_BYTES, AES_BYTES)
                .put(ciphertext)
                .array());
    }

    private static BigInteger decrypt(KeystoreJson crypto, String cipherName, byte[] derived) {
        byte[] iv = crypto.object("cipherparams").bytes("iv");
        if (iv.length != AES_BYTES) {
            throw KeystoreJson.malformed("iv", "16 bytes long");
        }
        byte[] plain;
        try {
            Cipher cipher = Cipher.getInstance(cipherName);
            cipher.init(Cipher.DECRYPT_MODE, new SecretKeySpec(derived, 0, AES_BYTES, "AES"), new IvParameterSpec(iv));
            plain = cipher.doFinal(crypto.bytes("ciphertext"));
        } catch (GeneralSecurityException badPadding) {
            throw KeystoreJson.malformed("ciphertext", "what its cipher writes");
        }
        // Early geth left out a key's leading zeros, and some Java wallets add a sign byte.
        var key = new BigInteger(1, plain);
        if (plain.length > KEY_BYTES + 1 || !WalletPrivateKey.isValid(key)) {
            throw KeystoreJson.unsupported(
                    "content, which is no secp256k1 private key,", "keystores of one Ethereum key");
        }
        return key;
    }

    /** Writes a new keystore that only its owner can read. It never replaces a file. */
    public static void write(Path file, WalletPrivateKey key, String password) throws IOException {
        try {
            OwnerOnlyFiles.create(
                    file, new ObjectMapper().writeValueAsString(Wallet.createStandard(password, key.keyPair())) + "\n");
        } catch (CipherException e) {
            throw new IllegalStateException("this Java has no AES", e);
        }
    }
}
