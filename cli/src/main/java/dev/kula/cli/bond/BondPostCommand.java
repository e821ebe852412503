package dev.kula.cli.bond;

import dev.kula.agent.client.CoordinatorClient;
import dev.kula.agent.client.CoordinatorException;
import dev.kula.agent.wallet.WalletSender;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.wallet.WalletContext;
import dev.kula.cli.wallet.WalletOptions;
import dev.kula.formats.BadInputException;
import dev.kula.formats.network.TokenAmountParser;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.network.BondRequirement;
import dev.kula.protocol.network.NetworkConfig;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code kula bond post}. */
@Command(name = "post", description = "Lock funds as a bond. Nobody can take them, and nobody can free them early.")
final class BondPostCommand implements Callable<Integer> {
    /** A mistyped span cannot be undone. */
    private static final Duration LONGEST = Duration.ofDays(366);

    @Spec
    CommandSpec spec = CommandSpec.create();

    @Mixin
    WalletOptions walletOptions = new WalletOptions();

    @Parameters(paramLabel = "AMOUNT", arity = "1..2", description = "What to lock, such as \"0.5 ETH\".")
    List<String> typed = List.of();

    @Option(
            names = "--for",
            required = true,
            paramLabel = "TIME",
            description = "How long it stays locked, such as 30d. At most 366d.")
    Duration span = Duration.ZERO;

    @Override
    public Integer call() throws InterruptedException {
        CommandOutput output = CommandOutput.of(spec);
        NetworkConfig network = walletOptions.network();
        Amount amount = TokenAmountParser.parse("the amount", String.join(" ", typed), network);
        if (amount.asset().kind().hasTokenId()) {
            throw new BadInputException("a bond is in ether or an ERC-20");
        }
        if (span.toSeconds() < 1 || span.toNanosPart() != 0 || span.compareTo(LONGEST) > 0) {
            throw new BadInputException("--for must be whole seconds, from 1s to 366d");
        }
        requireThatItCounts(amount, network, output);
        WalletContext wallet = walletOptions.open(network);
        try (WalletSender sender = wallet.sender(amount.asset().chain())) {
            var posted = new BondStatus(sender.post(amount, span), BondStatus.State.LOCKED, null);
            if (output.json()) {
                output.printJson(posted.document(network.catalog()));
            } else {
                output.out()
                        .println(DisplayText.safe(
                                "Posted a bond of " + network.catalog().format(amount) + " until "
                                        + posted.bond().deadline() + ". After that, kula bond refund takes it back."));
            }
        }
        return 0;
    }

    private void requireThatItCounts(Amount amount, NetworkConfig network, CommandOutput output) {
        BondRequirement required;
        try {
            required = CoordinatorClient.describeMarket(network).bond();
        } catch (CoordinatorException e) {
            output.warn("cannot check that the bond will count: " + e.getMessage());
            return;
        }
        if (required == null) {
            output.warn("this market asks for no bond at present");
        } else if (!required.asset().equals(amount.asset()) || span.compareTo(required.margin()) <= 0) {
            throw new BadInputException(
                    "this bond would not count. " + MarketBondTerms.sentence(required, network.catalog()));
        }
    }
}
