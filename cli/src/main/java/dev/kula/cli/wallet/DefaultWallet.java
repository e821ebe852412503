package dev.kula.cli.wallet;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.kula.agent.keys.DerivationPath;
import dev.kula.agent.keys.OwnerOnlyFiles;
import dev.kula.formats.BadInputException;
import dev.kula.formats.text.TextFile;
import dev.kula.protocol.Require;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.json.MalformedJsonException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The wallet that commands use when no flag or variable names a key. It says where the key's files are, and holds no
 * secret itself.
 *
 * @param address the key's address when it was chosen, by which a key file that has changed since is noticed
 * @param market the only market in which the wallet is the default, or null for every market
 */
public record DefaultWallet(
        int version,
        Address address,
        @JsonSetter(nulls = Nulls.SET) @Nullable String keystore,
        @JsonSetter(nulls = Nulls.SET) @Nullable String passwordFile,
        @JsonSetter(nulls = Nulls.SET) @Nullable String mnemonicFile,
        @JsonSetter(nulls = Nulls.SET) @Nullable String derivationPath,
        @JsonSetter(nulls = Nulls.SET) @Nullable String passphraseFile,
        @JsonSetter(nulls = Nulls.SET) @Nullable Bytes32 market) {
    private static final int VERSION = 1;

    public DefaultWallet {
        Require.that(version == VERSION, "version " + version + " needs another release of Kula");
        Require.that((keystore == null) != (mnemonicFile == null), "it names either a keystore or a mnemonicFile");
    }

    static DefaultWallet ofKeystore(Address address, Path keystore, @Nullable Path passwordFile) {
        return new DefaultWallet(VERSION, address, absolute(keystore), absolute(passwordFile), null, null, null, null);
    }

    /** The key at a path of the phrase in a file. */
    public static DefaultWallet ofPhrase(
            Address address, Path mnemonicFile, DerivationPath path, @Nullable Path passphraseFile) {
        return new DefaultWallet(
                VERSION, address, null, null, absolute(mnemonicFile), path.toString(), absolute(passphraseFile), null);
    }

    /** Confines the default to one market. A devnet's keys are public, so one must never sign in a real market by accident. */
    public DefaultWallet onlyIn(Bytes32 only) {
        return new DefaultWallet(
                version, address, keystore, passwordFile, mnemonicFile, derivationPath, passphraseFile, only);
    }

    public static Optional<DefaultWallet> read(Path home) {
        Path file = fileIn(home);
        if (!Files.exists(file)) {
            return Optional.empty();
        }
        try {
            return Optional.of(Json.read(TextFile.read(file, new ArrayList<>()).text(), DefaultWallet.class));
        } catch (MalformedJsonException e) {
            throw new BadInputException(
                    file, e.line(), e.getMessage() + "; choose the default wallet again with kula wallet use");
        }
    }

    /** Makes this the default of a home folder, in place of any other. */
    public void save(Path home) {
        Path file = fileIn(home);
        Path draft = file.resolveSibling(file.getFileName() + ".new");
        try {
            OwnerOnlyFiles.touch(draft);
            Files.writeString(draft, Json.writeIndented(this));
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write " + file, e);
        }
    }

    public static void forget(Path home) {
        try {
            Files.deleteIfExists(fileIn(home));
        } catch (IOException e) {
            throw new UncheckedIOException("cannot remove " + fileIn(home), e);
        }
    }

    private static Path fileIn(Path home) {
        return home.resolve("default-wallet.json");
    }

    private static @Nullable String absolute(@Nullable Path file) {
        return file == null ? null : file.toAbsolutePath().toString();
    }
}
