package dev.kula.agent.keys;

import java.nio.charset.StandardCharsets;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.digests.SHA512Digest;
import org.bouncycastle.crypto.engines.Salsa20Engine;
import org.bouncycastle.crypto.generators.PKCS5S2ParametersGenerator;
import org.bouncycastle.crypto.generators.SCrypt;
import org.bouncycastle.crypto.params.KeyParameter;
import org.bouncycastle.util.Pack;

/** Stretches a password into the 32 bytes that decrypt and authenticate a keystore, by scrypt or PBKDF2. */
final class KeystoreKeyDerivation {
    private static final int KEY_BYTES = 32;
    private static final int BLOCK_BYTES = 128;
    private static final int BLOCK_WORDS = BLOCK_BYTES / Integer.BYTES;
    private static final int SALSA_WORDS = BLOCK_WORDS / 2;

    /** These limits are far above what wallets write, and keep a damaged file from running for hours. */
    private static final long MOST_MEMORY = 1L << 30;

    private static final long MOST_SCRYPT_BLOCKS = 1L << 26;
    private static final int MOST_LANES = 1024;
    private static final int MOST_ITERATIONS = 1 << 25;

    private KeystoreKeyDerivation() {}

    /** A longer dklen begins with the same 32 bytes, and the format uses no others. */
    static byte[] derive(KeystoreJson crypto, String password) {
        String function = crypto.word("kdf");
        byte[] secret = password.getBytes(StandardCharsets.UTF_8);
        if (!function.equals("scrypt") && !function.equals("pbkdf2")) {
            throw KeystoreJson.unsupported("kdf, " + function + ",", "scrypt and pbkdf2");
        }
        KeystoreJson parameters = crypto.object("kdfparams");
        if (parameters.positive("dklen") < KEY_BYTES) {
            throw KeystoreJson.unsupported("dklen, " + parameters.positive("dklen") + ",", "32 or more");
        }
        return function.equals("scrypt") ? scrypt(secret, parameters) : pbkdf2(secret, parameters);
    }

    private static byte[] pbkdf2(byte[] password, KeystoreJson parameters) {
        Digest hash = switch (parameters.word("prf")) {
            case "hmac-sha256" -> new SHA256Digest();
            case "hmac-sha512" -> new SHA512Digest();
            default ->
                throw KeystoreJson.unsupported("prf, " + parameters.word("prf") + ",", "hmac-sha256 and hmac-sha512");
        };
        int iterations = parameters.positive("c");
        if (iterations > MOST_ITERATIONS) {
            throw KeystoreJson.unsupported("c, " + iterations + ",", "up to 2^25 iterations");
        }
        return pbkdf2(hash, password, parameters.bytes("salt"), iterations, KEY_BYTES);
    }

    private static byte[] pbkdf2(Digest hash, byte[] password, byte[] salt, int iterations, int length) {
        var generator = new PKCS5S2ParametersGenerator(hash);
        generator.init(password, salt, iterations);
        return ((KeyParameter) generator.generateDerivedMacParameters(length * Byte.SIZE)).getKey();
    }

    private static byte[] scrypt(byte[] password, KeystoreJson parameters) {
        int n = parameters.positive("n");
        int r = parameters.positive("r");
        int p = parameters.positive("p");
        if (n < 2 || Integer.bitCount(n) != 1) {
            throw KeystoreJson.malformed("n", "a power of 2");
        }
        if ((long) n * r > MOST_MEMORY / BLOCK_BYTES
                || (long) r * p > MOST_LANES
                || (long) n * r * p > MOST_SCRYPT_BLOCKS) {
            throw KeystoreJson.unsupported(
                    "scrypt cost, n=" + n + " r=" + r + " p=" + p + ",",
                    "n*r up to 2^23, r*p up to 1024 and n*r*p up to 2^26");
        }
        byte[] salt = parameters.bytes("salt");
        return r == 1
                ? scryptWithBlockSizeOne(password, salt, n, p)
                : SCrypt.generate(password, salt, n, r, p, KEY_BYTES);
    }

    /**
     * Scrypt as RFC 7914 defines it, for r = 1. Bouncy Castle refuses that with an n of 65,536 or more, yet early geth
     * and the keystore specification's own example use it.
     */
    private static byte[] scryptWithBlockSizeOne(byte[] password, byte[] salt, int n, int p) {
        byte[] lanes = pbkdf2(new SHA256Digest(), password, salt, 1, p * BLOCK_BYTES);
        int[] table = new int[n * BLOCK_WORDS];
        int[] block = new int[BLOCK_WORDS];
        for (int lane = 0; lane < p; lane++) {
            Pack.littleEndianToInt(lanes, lane * BLOCK_BYTES, block);
            for (int row = 0; row < n; row++) {
                System.arraycopy(block, 0, table, row * BLOCK_WORDS, BLOCK_WORDS);
                blockMix(block);
            }
            for (int round = 0; round < n; round++) {
                int row = block[SALSA_WORDS] & (n - 1);
                for (int word = 0; word < BLOCK_WORDS; word++) {
                    block[word] ^= table[row * BLOCK_WORDS + word];
                }
                blockMix(block);
            }
            Pack.intToLittleEndian(block, lanes, lane * BLOCK_BYTES);
        }
        return pbkdf2(new SHA256Digest(), password, lanes, 1, KEY_BYTES);
    }

    /** Replaces each half in turn with Salsa20/8 of the two halves' exclusive or. */
    private static void blockMix(int[] block) {
        int[] input = new int[SALSA_WORDS];
        int[] output = new int[SALSA_WORDS];
        for (int half = 0; half < 2; half++) {
            for (int word = 0; word < SALSA_WORDS; word++) {
                input[word] = block[word] ^ block[SALSA_WORDS + word];
            }
            Salsa20Engine.salsaCore(8, input, output);
            System.arraycopy(output, 0, block, half * SALSA_WORDS, SALSA_WORDS);
        }
    }
}
