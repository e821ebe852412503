package dev.kula.cli.wallet;

import dev.kula.agent.keys.Keystore;
import dev.kula.agent.keys.UnreadableKeyException;
import dev.kula.formats.BadInputException;
import dev.kula.formats.text.TextFile;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.network.NetworkConfig;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of every command that signs. */
public final class KeyOptions {
    private static final String NO_KEY = "this needs a key; give --keystore or --mnemonic-file";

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

    /** The key that a flag or a variable names. The default wallet does not count, as befits a relayer. */
    public Signer signer() {
        return find().orElseThrow(() -> new BadInputException(NO_KEY));
    }

    /** The key that a flag or a variable names, or else the default wallet's. */
    public Signer signer(Path home, NetworkConfig network) {
        return find(home, network)
                .orElseThrow(() -> new BadInputException(NO_KEY + ", or choose a default with kula wallet use"));
    }

    /** As {@link #signer(Path, NetworkConfig)}, but it need not open the default wallet, and so asks for no password. */
    public Address address(Path home, NetworkConfig network) {
        return defaultWallet(home, network)
                .filter(wallet -> !mnemonic.picksAnotherKey(wallet))
                .map(DefaultWallet::address)
                .orElseGet(() -> signer(home, network).address());
    }

    /** As {@link #signer(Path, NetworkConfig)}, for a market that has no network file yet. */
    public Signer signerForNewMarket(Path home) {
        return DefaultWallet.read(home)
                .filter(wallet -> wallet.market() == null && !namesFile() && !isNamedByVariable())
                .map(this::open)
                .orElseGet(this::signer);
    }

    public Optional<Signer> find(Path home, NetworkConfig network) {
        return defaultWallet(home, network).map(this::open).or(this::find);
    }

    /** A flag of either kind wins over both variables. */
    public Optional<Signer> find() {
        boolean flagged = namesFile();
        Path store = flagged ? keystore : fromEnvironment("KULA_KEYSTORE");
        Path phrase = flagged ? mnemonicFile : fromEnvironment("KULA_MNEMONIC_FILE");
        if (store != null && phrase != null) {
            throw new BadInputException("both a keystore and a mnemonic file are named; keep one");
        }
        if (phrase != null) {
            return Optional.of(mnemonic.keyOf(phrase).signer());
        }
        mnemonic.requireUnused();
        return Optional.ofNullable(store).map(file -> open(file, password::existing));
    }

    boolean hasFlags() {
        return namesFile() || mnemonic.hasFlags();
    }

    boolean isNamedByVariable() {
        return fromEnvironment("KULA_KEYSTORE") != null || fromEnvironment("KULA_MNEMONIC_FILE") != null;
    }

    /** Opens the key that the flags name, and says where it is. An account alone picks another key of the default's phrase. */
    DefaultWallet asDefault(Path home) {
        if (keystore != null) {
            return DefaultWallet.ofKeystore(signer().address(), keystore, password.file);
        }
        if (mnemonicFile != null) {
            return mnemonic.asDefault(mnemonicFile, null);
        }
        DefaultWallet before = DefaultWallet.read(home).orElse(null);
        if (before == null || before.mnemonicFile() == null) {
            throw new BadInputException("the default wallet is no phrase to pick a key from; give --mnemonic-file");
        }
        DefaultWallet after = mnemonic.asDefault(Path.of(before.mnemonicFile()), before);
        return before.market() == null ? after : after.onlyIn(before.market());
    }

    private boolean namesFile() {
        return keystore != null || mnemonicFile != null;
    }

    private Optional<DefaultWallet> defaultWallet(Path home, NetworkConfig network) {
        return namesFile() || isNamedByVariable()
                ? Optional.empty()
                : DefaultWallet.read(home)
                        .filter(wallet ->
                                wallet.market() == null || wallet.market().equals(network.market()));
    }

    private Signer open(DefaultWallet wallet) {
        Signer signer;
        if (wallet.mnemonicFile() != null) {
            signer = mnemonic.keyOf(Path.of(wallet.mnemonicFile()), wallet).signer();
        } else {
            mnemonic.requireUnused();
            signer = open(
                    Path.of(Objects.requireNonNull(wallet.keystore())), () -> password.existing(wallet.passwordFile()));
        }
        if (!mnemonic.picksAnotherKey(wallet) && !signer.address().equals(wallet.address())) {
            throw new BadInputException("the default wallet is " + wallet.address() + ", but its files now give "
                    + signer.address() + "; choose it again with kula wallet use");
        }
        return signer;
    }

    private static Signer open(Path file, Supplier<String> password) {
        try {
            return Keystore.open(TextFile.read(file, new ArrayList<>()).text(), password.get());
        } catch (UnreadableKeyException e) {
            throw new BadInputException(file + ": " + e.getMessage(), e);
        }
    }

    private static @Nullable Path fromEnvironment(String name) {
        String value = MnemonicOptions.variable(name);
        return value == null ? null : Path.of(value);
    }
}
