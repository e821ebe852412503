package dev.kula.cli.wallet;

import dev.kula.agent.keys.DerivationPath;
import dev.kula.agent.keys.Mnemonic;
import dev.kula.agent.keys.UnreadableKeyException;
import dev.kula.agent.keys.WalletPrivateKey;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.formats.BadInputException;
import dev.kula.formats.text.DisplayText;
import dev.kula.formats.text.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that pick one key of a BIP-39 phrase: the passphrase, and an account or a derivation path. */
final class MnemonicOptions {
    @Spec(Spec.Target.MIXEE)
    CommandSpec command = CommandSpec.create();

    @Option(
            names = "--account",
            paramLabel = "N",
            description = "The phrase's key at m/44'/60'/0'/0/N. Default: $KULA_ACCOUNT, else 0.")
    @Nullable
    Integer account;

    @Option(
            names = "--derivation-path",
            paramLabel = "PATH",
            description = "Its key at another path, such as m/44h/60h/1h/0/0. Default: $KULA_DERIVATION_PATH.")
    @Nullable
    String derivationPath;

    @Option(
            names = "--passphrase-file",
            paramLabel = "FILE",
            description = "Holds the phrase's BIP-39 passphrase. Default: $KULA_PASSPHRASE_FILE, else none.")
    @Nullable
    Path passphraseFile;

    WalletPrivateKey keyOf(Path phraseFile) {
        return keyOf(phraseFile, null);
    }

    /** The default wallet, if one is given, supplies whatever no flag or variable does. */
    WalletPrivateKey keyOf(Path phraseFile, @Nullable DefaultWallet fallback) {
        DerivationPath path = path(fallback);
        String phrase = TextFile.read(phraseFile, new ArrayList<>()).text();
        try {
            return Mnemonic.key(phrase, passphrase(passphraseFile(fallback)), path);
        } catch (UnreadableKeyException e) {
            throw new BadInputException(phraseFile + ": " + e.getMessage(), e);
        }
    }

    DefaultWallet asDefault(Path phraseFile, @Nullable DefaultWallet fallback) {
        return DefaultWallet.ofPhrase(
                keyOf(phraseFile, fallback).signer().address(), phraseFile, path(fallback), passphraseFile(fallback));
    }

    boolean hasFlags() {
        return account != null || derivationPath != null || passphraseFile != null;
    }

    boolean picksAnotherKey(DefaultWallet wallet) {
        return hasFlags()
                || (wallet.mnemonicFile() != null
                        && Stream.of("KULA_ACCOUNT", "KULA_DERIVATION_PATH", "KULA_PASSPHRASE_FILE")
                                .anyMatch(name -> variable(name) != null));
    }

    /** Call this where there is no phrase. To ignore these flags would use another key than the one that was asked for. */
    void requireUnused() {
        if (hasFlags()) {
            String flag =
                    account != null ? "--account" : derivationPath != null ? "--derivation-path" : "--passphrase-file";
            throw new BadInputException(flag + " picks one of a phrase's keys; give --mnemonic-file with it");
        }
    }

    /** A flag of either kind wins over both variables. */
    private DerivationPath path(@Nullable DefaultWallet fallback) {
        boolean flagged = account != null || derivationPath != null;
        String number = flagged ? Objects.toString(account, null) : variable("KULA_ACCOUNT");
        String path = flagged ? derivationPath : variable("KULA_DERIVATION_PATH");
        if (number != null && path != null) {
            throw new BadInputException("both an account and a derivation path are named; keep one");
        }
        if (path != null) {
            return BadInputException.checking(
                    flagged ? "--derivation-path" : "KULA_DERIVATION_PATH", () -> DerivationPath.parse(path));
        }
        if (number != null && !number.matches("[0-9]{1,9}")) {
            throw new BadInputException((flagged ? "--account" : "KULA_ACCOUNT") + " must be a whole number, not "
                    + DisplayText.quoted(number));
        }
        String stored = fallback == null ? null : fallback.derivationPath();
        if (number == null && stored != null) {
            return BadInputException.checking("the default wallet", () -> DerivationPath.parse(stored));
        }
        return DerivationPath.ofAccount(number == null ? 0 : Integer.parseInt(number));
    }

    private @Nullable Path passphraseFile(@Nullable DefaultWallet fallback) {
        String named = passphraseFile != null ? passphraseFile.toString() : variable("KULA_PASSPHRASE_FILE");
        String chosen = named != null || fallback == null ? named : fallback.passphraseFile();
        return chosen == null ? null : Path.of(chosen);
    }

    /** Any passphrase gives some wallet, so a file that leaves it in doubt is refused. */
    private String passphrase(@Nullable Path named) {
        if (named == null) {
            return "";
        }
        List<String> guesses = new ArrayList<>();
        TextFile file = TextFile.read(named, guesses);
        List<String> lines = file.text().lines().toList();
        if (!guesses.isEmpty()) {
            throw file.error(
                    1, "the passphrase is not in UTF-8, and a wrong guess would give another wallet; save it as UTF-8");
        }
        if (lines.isEmpty() || lines.getFirst().isEmpty()) {
            throw file.error(1, "the passphrase is empty; put it on the first line, or name no file for none");
        }
        if (lines.stream().skip(1).anyMatch(line -> !line.isBlank())) {
            throw file.error(2, "more follows the passphrase; keep it alone, on one line");
        }
        String passphrase = lines.getFirst();
        if (passphrase.matches("(?s)\\h.*|.*\\h")) {
            CommandOutput.of(command)
                    .warn(file.warning(1, "the passphrase begins or ends with a space, which counts as part of it"));
        }
        return passphrase;
    }

    /** An empty variable counts as unset. */
    static @Nullable String variable(String name) {
        String value = System.getenv(name);
        return value == null || value.isEmpty() ? null : value;
    }
}
