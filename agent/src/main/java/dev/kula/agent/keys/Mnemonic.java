package dev.kula.agent.keys;

import dev.kula.protocol.crypto.Signer;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import org.web3j.crypto.Bip32ECKeyPair;
import org.web3j.crypto.MnemonicUtils;

/** Keys from an English BIP-39 phrase, on the path that wallets use: m/44'/60'/0'/0/account. */
public final class Mnemonic {
    private static final int HARDENED = Bip32ECKeyPair.HARDENED_BIT;

    private Mnemonic() {}

    public static Signer account(String phrase, int account) {
        return key(phrase, account).signer();
    }

    public static WalletPrivateKey key(String phrase, int account) {
        if (account < 0) {
            throw new UnreadableKeyException("accounts are numbered from 0");
        }
        var master = Bip32ECKeyPair.generateKeyPair(MnemonicUtils.generateSeed(checked(phrase), ""));
        return new WalletPrivateKey(
                Bip32ECKeyPair.deriveKeyPair(master, new int[] {44 | HARDENED, 60 | HARDENED, HARDENED, 0, account}));
    }

    /** Case and spacing would change the key without failing the checksum, so both are made plain first. */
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
