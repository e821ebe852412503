package dev.kula.agent.keys;

import dev.kula.protocol.crypto.Signer;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import org.web3j.crypto.Bip32ECKeyPair;
import org.web3j.crypto.MnemonicUtils;

/** Derives keys from an English BIP-39 phrase. */
public final class Mnemonic {
    private Mnemonic() {}

    /** The account that most wallets show under this number, with no passphrase. */
    public static Signer account(String phrase, int account) {
        return key(phrase, "", DerivationPath.ofAccount(account)).signer();
    }

    /** Every passphrase gives a valid key, so a wrong one cannot be detected. An empty one means none. */
    public static WalletPrivateKey key(String phrase, String passphrase, DerivationPath path) {
        // BIP-39 normalises the passphrase, and web3j leaves that to its caller.
        byte[] seed =
                MnemonicUtils.generateSeed(checked(phrase), Normalizer.normalize(passphrase, Normalizer.Form.NFKD));
        int[] steps = path.steps().stream().mapToInt(Integer::intValue).toArray();
        return new WalletPrivateKey(Bip32ECKeyPair.deriveKeyPair(Bip32ECKeyPair.generateKeyPair(seed), steps));
    }

    /** Validates the phrase. Its case and spacing are normalised first, since they would change the key without failing the checksum. */
    private static String checked(String phrase) {
        List<String> words = List.of(Normalizer.normalize(phrase, Normalizer.Form.NFKD)
                .toLowerCase(Locale.ROOT)
                .strip()
                .split("\\s+", -1));
        if (words.size() % 3 != 0 || words.size() < 12 || words.size() > 24) {
            throw new UnreadableKeyException(
                    "a BIP-39 phrase has 12, 15, 18, 21 or 24 words, and this has " + words.size());
        }
        for (int i = 0; i < words.size(); i++) {
            if (!MnemonicUtils.getWords().contains(words.get(i))) {
                throw new UnreadableKeyException("word " + (i + 1) + " is not in the English BIP-39 list");
            }
        }
        String plain = String.join(" ", words);
        if (!MnemonicUtils.validateMnemonic(plain)) {
            throw new UnreadableKeyException("the phrase fails its checksum: a word is wrong or out of order");
        }
        return plain;
    }
}
