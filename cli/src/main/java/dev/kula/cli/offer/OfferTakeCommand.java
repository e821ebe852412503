package dev.kula.cli.offer;

import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.wallet.WalletContext;
import dev.kula.cli.wallet.WalletOptions;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code kula offer take}. */
@Command(
        name = "take",
        description = {
            "Sign and post the offer that matches another owner's, at its price.",
            "The wallet's agent settles it. kula trade --take does both."
        })
final class OfferTakeCommand implements Runnable {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Mixin
    WalletOptions walletOptions = new WalletOptions();

    @Mixin
    OfferSigningOptions signing = new OfferSigningOptions();

    @Parameters(paramLabel = "ID", description = "The offer's id, or at least its first 8 digits.")
    String id = "";

    @Option(
            names = "--give",
            paramLabel = "AMOUNT",
            description = "Pay at most this, to take a part. An asset alone chooses among the offer's wants.")
    @Nullable
    String give;

    @Option(
            names = "--want",
            paramLabel = "AMOUNT",
            description = "Receive this, to take a part. An asset alone chooses among what the offer gives.")
    @Nullable
    String want;

    @Override
    public void run() {
        WalletContext wallet = walletOptions.open();
        CommandOutput output = CommandOutput.of(spec);
        TakenOffer taken = TakenOffer.draft(id, give, want, signing, wallet, output);
        signing.confirmAndPost(taken.answer(), Map.of("takes", taken.id()), wallet, output);
    }
}
