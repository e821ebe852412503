package dev.kula.cli.wallet;

import dev.kula.agent.keys.Keystore;
import dev.kula.agent.keys.UnreadableKeyException;
import dev.kula.formats.BadInputException;
import dev.kula.formats.text.TextFile;
import dev.kula.protocol.crypto.Signer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Optional;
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

    @Mixin
    MnemonicOptions mnemonic = new MnemonicOptions();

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
            return Optional.of(mnemonic.keyOf(phrase).signer());
        }
        mnemonic.requireUnused();
        return Optional.ofNullable(store).map(this::open);
    }

    private Signer open(Path file) {
        try {
            return Keystore.open(TextFile.read(file, new ArrayList<>()).text(), password.existing());
        } catch (UnreadableKeyException e) {
            throw new BadInputException(file + ": " + e.getMessage(), e);
        }
    }

    private static @Nullable Path fromEnvironment(String name) {
        String value = MnemonicOptions.variable(name);
        return value == null ? null : Path.of(value);
    }
}
