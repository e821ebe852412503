package dev.kula.cli.wallet;

import dev.kula.cli.network.HomeFolderOption;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.formats.BadInputException;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.json.Json;
import java.util.Collections;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code kula wallet use}. */
@Command(
        name = "use",
        description = {
            "Make a wallet the default, so that other commands need no key flags.",
            "With no flags, show the default."
        })
final class WalletUseCommand implements Runnable {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Mixin
    HomeFolderOption home = new HomeFolderOption();

    @Mixin
    KeyOptions key = new KeyOptions();

    @Option(names = "--none", description = "Have no default wallet. No key is deleted.")
    boolean none;

    @Override
    public void run() {
        if (none && key.hasFlags()) {
            throw new BadInputException("--none and a key are both named; keep one");
        }
        CommandOutput output = CommandOutput.of(spec);
        if (none) {
            DefaultWallet.forget(home.folder());
        } else if (key.hasFlags()) {
            key.asDefault(home.folder()).save(home.folder());
        }
        if (key.isNamedByVariable()) {
            output.warn("KULA_KEYSTORE or KULA_MNEMONIC_FILE is set, and wins over the default wallet");
        }
        print(DefaultWallet.read(home.folder()).orElse(null), output);
    }

    private static void print(@Nullable DefaultWallet wallet, CommandOutput output) {
        if (output.json()) {
            output.printJson(Collections.singletonMap("wallet", wallet == null ? null : Json.plain(wallet)));
        } else if (wallet == null) {
            output.out().println("There is no default wallet. Choose one with --keystore or --mnemonic-file.");
        } else {
            output.out().println(wallet.address());
            String source = wallet.keystore() != null
                    ? wallet.keystore()
                    : wallet.mnemonicFile() + ", at " + wallet.derivationPath();
            output.err().println("This is the default wallet. Its key is in " + DisplayText.safe(source) + ".");
        }
    }
}
