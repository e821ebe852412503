package dev.kula.cli.wallet;

import dev.kula.agent.keys.Keystore;
import dev.kula.agent.keys.WalletPrivateKey;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.formats.BadInputException;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.crypto.Address;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code kula wallet}. */
@Command(
        description = "Make a keystore, choose the default wallet, show what a wallet holds, or approve a token.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {
            WalletCommand.NewCommand.class,
            WalletCommand.ImportCommand.class,
            WalletUseCommand.class,
            WalletBalancesCommand.class,
            WalletApproveCommand.class
        })
public final class WalletCommand {
    /** Writes a new keystore. Each subclass says where the key comes from. */
    abstract static class KeystoreWritingCommand implements Runnable {
        @Spec
        CommandSpec spec = CommandSpec.create();

        @Option(
                names = "--keystore",
                required = true,
                paramLabel = "FILE",
                description = "The keystore to write. It must not exist.")
        Path keystore = Path.of("");

        @Mixin
        KeystorePasswordOption password = new KeystorePasswordOption();

        abstract WalletPrivateKey key();

        @Override
        public void run() {
            if (Files.exists(keystore)) {
                throw new BadInputException(keystore + " exists, and may hold a key; choose another name");
            }
            WalletPrivateKey key = key();
            Address address = key.signer().address();
            try {
                Keystore.write(keystore, key, password.fresh());
            } catch (IOException e) {
                throw new UncheckedIOException("cannot write " + keystore, e);
            }
            CommandOutput output = CommandOutput.of(spec);
            if (output.json()) {
                output.printJson(Map.of("address", address, "keystore", keystore));
            } else {
                output.out().println(address);
                output.err()
                        .println("Wrote " + DisplayText.safe(keystore.toString())
                                + ". Keep a copy: it and its password are the key.");
            }
        }
    }

    @Command(name = "new", description = "Make a new key and store it under a password.")
    static final class NewCommand extends KeystoreWritingCommand {
        @Override
        WalletPrivateKey key() {
            return WalletPrivateKey.generate();
        }
    }

    @Command(name = "import", description = "Store one of a BIP-39 phrase's keys under a password.")
    static final class ImportCommand extends KeystoreWritingCommand {
        @Option(names = "--mnemonic-file", required = true, paramLabel = "FILE", description = "Holds the phrase.")
        Path mnemonicFile = Path.of("");

        @Mixin
        MnemonicOptions mnemonic = new MnemonicOptions();

        @Override
        WalletPrivateKey key() {
            return mnemonic.keyOf(mnemonicFile);
        }
    }
}
