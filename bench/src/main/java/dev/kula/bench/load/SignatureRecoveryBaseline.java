package dev.kula.bench.load;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import fr.acinq.secp256k1.Secp256k1;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.web3j.crypto.ECDSASignature;
import org.web3j.crypto.Sign;

/**
 * The baseline for intake: a library's own call to recover a key, on one thread, with no parsing, hashing or storing.
 */
final class SignatureRecoveryBaseline {
    private static final int BATCH = 100;

    private final byte[][] digests = new byte[BATCH][];
    private final byte[][] signatures = new byte[BATCH][];
    private final int[] recoveryIds = new int[BATCH];
    private final Map<String, IntConsumer> libraries = new LinkedHashMap<>();
    private final Map<String, Double> rates = new LinkedHashMap<>();

    SignatureRecoveryBaseline() {
        var random = new Random(1);
        for (int i = 0; i < BATCH; i++) {
            Bytes32 digest = Bytes32.random(random);
            byte[] signature = Signer.random(random).sign(digest).toArray();
            digests[i] = digest.toArray();
            signatures[i] = Arrays.copyOf(signature, 64);
            recoveryIds[i] = signature[64] - 27;
        }
        if (System.getProperty("os.name").equals("Linux")) {
            libraries.put("libsecp256k1", i -> Secp256k1.get().ecdsaRecover(signatures[i], digests[i], recoveryIds[i]));
        }
        libraries.put("web3j", i -> {
            var parts = new ECDSASignature(
                    new BigInteger(1, signatures[i], 0, 32), new BigInteger(1, signatures[i], 32, 32));
            Objects.requireNonNull(Sign.recoverFromSignature(recoveryIds[i], parts, digests[i]));
        });
    }

    /**
     * Keeps each library's fastest batch, so that neither warm-up nor a busy machine lowers the baseline in Kula's
     * favour.
     */
    void measure(Duration each) {
        libraries.forEach((name, recover) -> {
            long end = System.nanoTime() + each.toNanos();
            do {
                long began = System.nanoTime();
                IntStream.range(0, BATCH).forEach(recover);
                rates.merge(name, BATCH * 1e9 / (System.nanoTime() - began), Math::max);
            } while (System.nanoTime() < end);
        });
    }

    /** Recoveries a second, by library. */
    Map<String, Double> rates() {
        return rates;
    }
}
