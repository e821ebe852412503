package dev.kula.agent.keys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.util.HexFormat;
import javax.crypto.Cipher;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;
import org.bouncycastle.crypto.generators.SCrypt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.web3j.crypto.Credentials;
import org.web3j.crypto.Hash;

/** The keystores here are written with the JDK's PBKDF2 and Bouncy Castle's scrypt, as other wallets would write them. */
class KeystoreTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final String KEY = "00" + "5a".repeat(31);
    private static final String ADDRESS = Credentials.create(KEY).getAddress();
    private static final byte[] SALT = {1, 2, 3};
    private static final String CTR = "aes-128-ctr";

    @ParameterizedTest
    @CsvSource({"aes-128-ctr, 1024, 1, 3, 32", "aes-128-cbc, 16, 8, 1, 32", "aes-128-ctr, 16, 2, 2, 64"})
    void anyScryptParametersAndEitherCipherOpen(String cipher, int n, int r, int p, int length) throws Exception {
        assertOpens(scrypt("pw", cipher, n, r, p, length, KEY), "pw");
    }

    @ParameterizedTest
    @ValueSource(ints = {256, 512})
    void pbkdf2Opens(int bits) throws Exception {
        byte[] derived = SecretKeyFactory.getInstance("PBKDF2WithHmacSHA" + bits)
                .generateSecret(new PBEKeySpec("pw".toCharArray(), SALT, 10, 256))
                .getEncoded();

        assertOpens(keystore(CTR, "pbkdf2", "\"c\": 10, \"prf\": \"hmac-sha" + bits + "\"", derived, KEY), "pw");
    }

    /** Bouncy Castle refuses these parameters, so the expected key is the one that Web3 Secret Storage publishes for them. */
    @Test
    void scryptWithABlockSizeOfOneAndAHighCostGivesThePublishedKey() {
        var crypto = KeystoreJson.parse("""
                {"kdf": "scrypt", "kdfparams": {"dklen": 32, "n": 262144, "r": 1, "p": 8,
                 "salt": "ab0c7876052600dd703518d6fc3fe8984592145b591fc8fb5c6d43190334ba19"}}""");

        assertThat(HEX.formatHex(KeystoreKeyDerivation.derive(crypto, "testpassword")))
                .isEqualTo("fac192ceb5fd772906bea3e118a69e8bbb5cc24229e20d8766fd298291bba6bd");
    }

    @Test
    void theHabitsOfOtherWalletsChangeNothing() throws Exception {
        assertOpens(usual().replace("\"crypto\"", "\"x-wallet\": {}, \"Crypto\""), "pw");
        assertOpens(usual().replace("\"version\": 3", "\"version\": \"3\""), "pw");
        assertOpens(scrypt("pw", CTR, 16, 8, 1, 32, KEY.substring(2)), "pw");
        assertOpens(scrypt("caf\u00e9", CTR, 16, 8, 1, 32, KEY), "cafe\u0301");
        assertOpens(scrypt("cafe\u0301", CTR, 16, 8, 1, 32, KEY), "cafe\u0301");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            aes-128-ctr  | aes-256-gcm     | cipher, aes-256-gcm, is not supported
            scrypt       | argon2id        | kdf, argon2id, is not supported
            "version": 3 | "version": 4    | version, 4, is not supported
            "dklen": 32  | "dklen": 16     | dklen, 16, is not supported
            "n": 16      | "n": 1073741824 | scrypt cost, n=1073741824 r=8 p=1, is not supported
            "n": 16      | "n": 15         | "n" is not a power of 2
            "r": 8       | "r": 0          | "r" is not a whole number
            "salt": "0   | "salt": "x      | "salt" is not hexadecimal
            "mac"        | "cam"           | it has no "mac"
            "iv": "00    | "iv": "01       | but holds the key of
            "salt": "01  | "salt": "02     | the password does not open
            """)
    void whatCannotBeOpenedIsNamed(String good, String bad, String cause) throws Exception {
        String json = usual().replace(good, bad);

        assertThatThrownBy(() -> Keystore.open(json, "pw"))
                .isInstanceOf(UnreadableKeyException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void aBareKeyIsRefusedWithoutBeingQuoted() {
        assertThatThrownBy(() -> Keystore.open("ab" + KEY, "pw"))
                .hasMessage("this is not a v3 keystore: it is not JSON");
    }

    private static void assertOpens(String json, String password) {
        assertThat(Keystore.open(json, password).address().toString()).isEqualToIgnoringCase(ADDRESS);
    }

    private static String usual() throws GeneralSecurityException {
        return scrypt("pw", CTR, 16, 8, 1, 32, KEY);
    }

    private static String scrypt(String password, String cipher, int n, int r, int p, int length, String key)
            throws GeneralSecurityException {
        byte[] derived = SCrypt.generate(password.getBytes(StandardCharsets.UTF_8), SALT, n, r, p, length);
        return keystore(cipher, "scrypt", "\"n\": " + n + ", \"r\": " + r + ", \"p\": " + p, derived, key);
    }

    private static String keystore(String cipher, String kdf, String parameters, byte[] derived, String key)
            throws GeneralSecurityException {
        Cipher aes = Cipher.getInstance(cipher.equals(CTR) ? "AES/CTR/NoPadding" : "AES/CBC/PKCS5Padding");
        aes.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(derived, 0, 16, "AES"), new IvParameterSpec(new byte[16]));
        String ciphertext = HEX.formatHex(aes.doFinal(HEX.parseHex(key)));
        String mac = Hash.sha3(HEX.formatHex(derived, 16, 32) + ciphertext);
        return """
                {"version": 3, "address": "%s", "crypto": {"cipher": "%s", "cipherparams": {"iv": "%s"}, "ciphertext": "%s",
                 "kdf": "%s", "kdfparams": {%s, "dklen": %d, "salt": "010203"}, "mac": "%s"}}""".formatted(
                ADDRESS.substring(2), cipher, "00".repeat(16), ciphertext, kdf, parameters, derived.length, mac);
    }
}
