package dev.kula.cli.wallet;

import dev.kula.agent.keys.Keystore;
import dev.kula.agent.keys.Mnemonic;
import dev.kula.agent.keys.UnreadableKeyException;
import dev.kula.agent.keys.WalletPrivateKey;
import dev.kula.formats.BadInputException;
import dev.kula.formats.text.DisplayText;
import dev.kula.formats.text.TextFile;
import dev.kula.protocol.crypto.Signer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of every command that signs. */
public final class KeyOptions {
    @Option(names = "--keystore", paramLabel = "FILE", description = "A v3 keystore. Default: $KULA_KEYSTORE.")
    @Nullable
    Path keystore;

    @Option(
            names = "--mnemonic-file",
            paramLabel = "FILE",
            description = "Holds a BIP-39 phrase. Default: $KULA_MNEMONIC_FILE.")
    @Nullable
    Path mnemonicFile;

    @Option(
            names = "--account",
            paramLabel = "N",
            description = "Which of the phrase's accounts. Default: $KULA_ACCOUNT, else 0.")
    @Nullable
    Integer account;

    @Mixin
    KeystorePasswordOption password = new KeystorePasswordOption();

    public Signer signer() {
        return find().orElseThrow(() -> new BadInputException("this needs a key; give --keystore or --mnemonic-file"));
    }

    /** A flag of either kind wins over both variables. */
    public Optional<Signer> find() {
        boolean flagged = keystore != null || mnemonicFile != null;
        Path store = flagged ? keystore : fromEnvironment("KULA_KEYSTORE");
        Path phrase = flagged ? mnemonicFile : fromEnvironment("KULA_MNEMONIC_FILE");
        if (store != null && phrase != null) {
            throw new BadInputException("both a keystore and a mnemonic file are named; keep one");
        }
        if (phrase != null) {
            return Optional.of(fromPhrase(phrase, account != null ? account : accountFromEnvironment())
                    .signer());
        }
        if (account != null) {
            throw new BadInputException("--account picks one of a phrase's keys; give --mnemonic-file with it");
        }
        return Optional.ofNullable(store).map(file -> open(file, text -> Keystore.open(text, password.existing())));
    }

    static WalletPrivateKey fromPhrase(Path file, int account) {
        return open(file, text -> Mnemonic.key(text, account));
    }

    private static <K> K open(Path file, Function<String, K> key) {
        try {
            return key.apply(TextFile.read(file, new ArrayList<>()).text());
        } catch (UnreadableKeyException e) {
            throw new BadInputException(file + ": " + e.getMessage(), e);
        }
    }

    private static int accountFromEnvironment() {
        String value = System.getenv().getOrDefault("KULA_ACCOUNT", "0");
        if (!value.matches("[0-9]{1,9}")) {
            throw new BadInputException("KULA_ACCOUNT must be a whole number, not " + DisplayText.quoted(value));
        }
        return Integer.parseInt(value);
    }

    private static @Nullable Path fromEnvironment(String name) {
        String value = System.getenv(name);
        return value == null || value.isEmpty() ? null : Path.of(value);
    }
}
