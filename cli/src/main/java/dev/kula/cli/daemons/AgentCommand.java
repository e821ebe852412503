package dev.kula.cli.daemons;

import dev.kula.agent.Agent;
import dev.kula.agent.journal.Journal;
import dev.kula.agent.settle.SeatStatusText;
import dev.kula.agent.standing.StandingOfferIntent;
import dev.kula.agent.standing.StandingOfferLoop;
import dev.kula.agent.standing.StandingOffers;
import dev.kula.chain.ChainException;
import dev.kula.cli.offer.OfferDescriber;
import dev.kula.cli.offer.OfferSigningOptions;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.terminal.GracefulShutdown;
import dev.kula.cli.wallet.WalletContext;
import dev.kula.cli.wallet.WalletOptions;
import dev.kula.formats.BadInputException;
import dev.kula.protocol.network.AssetCatalog;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code kula agent}. */
@Command(description = "Run a wallet's agent, which settles the swaps of the wallet's offers.")
public final class AgentCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec = CommandSpec.create();

    @Mixin
    WalletOptions walletOptions = new WalletOptions();

    @Mixin
    StandingOfferOptions standing = new StandingOfferOptions();

    @Mixin
    OfferSigningOptions signing = new OfferSigningOptions();

    @Override
    public Integer call() throws ExecutionException, InterruptedException {
        DaemonLogging.tellProgress();
        WalletContext wallet = walletOptions.open();
        CommandOutput output = CommandOutput.of(spec);
        if (signing.isDryRun() && !standing.isUsed()) {
            throw new BadInputException("--dry-run shows the offers of --wants or --make-market; give one of those");
        }
        try (Journal journal = wallet.openJournal()) {
            Optional<StandingOfferLoop> loop = prepare(wallet, journal, output);
            if (loop.isPresent()) {
                serve(wallet, loop.get(), output);
            }
        }
        return 0;
    }

    /** Reads the standing offers, and returns empty after a dry run. A bad file or a silent node must not keep an agent from finishing its swaps. */
    private Optional<StandingOfferLoop> prepare(WalletContext wallet, Journal journal, CommandOutput output) {
        StandingOffers standingOffers = signing.standingOffers(wallet, journal);
        var printer =
                new StandingOfferPrinter(new OfferDescriber(wallet.network().catalog()), output);
        List<StandingOfferIntent> intents;
        Map<String, @Nullable Object> offers;
        try {
            intents = standing.intents(wallet.network(), output);
            offers = printer.preview(standingOffers, intents);
        } catch (BadInputException | ChainException fault) {
            if (signing.isDryRun() || journal.seats().liveSeats().isEmpty()) {
                throw fault;
            }
            output.warn(fault.getMessage()
                    + "; finishing the swaps under way, with no standing offer until the next start");
            return Optional.of(new StandingOfferLoop(standingOffers, List.of(), printer));
        }
        if (offers.isEmpty() || signing.agrees("Sign these, and renew them as your files and holdings change?")) {
            return Optional.of(new StandingOfferLoop(standingOffers, intents, printer));
        }
        if (output.json()) {
            output.printJson(Map.of("offers", offers));
        }
        return Optional.empty();
    }

    private static void serve(WalletContext wallet, StandingOfferLoop loop, CommandOutput output)
            throws ExecutionException, InterruptedException {
        try (var interruption = new GracefulShutdown();
                Agent agent = Agent.start(wallet.network(), wallet.signer(), wallet.journalFile())) {
            try {
                try (loop) {
                    loop.start(agent.welcomed());
                    announce(wallet, output);
                    interruption.awaitOr(agent.stopped());
                }
                agent.withdraw();
            } finally {
                AssetCatalog catalog = wallet.network().catalog();
                agent.liveSeats()
                        .forEach(seat ->
                                output.warn("stopping in mid-swap: " + SeatStatusText.ofStopping(seat, catalog)));
                if (agent.isRecovering()) {
                    output.warn("stopping while the wallet may have locks that its restored journal does not know;"
                            + " start the agent again now, or run kula rescue --wait");
                }
            }
            loop.tellCoordinator();
        }
    }

    private static void announce(WalletContext wallet, CommandOutput output) {
        if (output.json()) {
            output.printJson(Map.of("address", wallet.address(), "journal", wallet.journalFile()));
        } else {
            output.out().println("The agent of " + wallet.address() + " is ready. Ctrl-C stops it.");
        }
    }
}
