package dev.kula.cli.daemons;

import dev.kula.agent.Agent;
import dev.kula.agent.AgentListener;
import dev.kula.agent.StoppingWarnings;
import dev.kula.agent.journal.Journal;
import dev.kula.agent.seat.SeatState;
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
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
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

    @Option(names = "--events", description = "Print a line of JSON for each event, for scripts and alerts.")
    boolean events;

    @Override
    public Integer call() throws ExecutionException, InterruptedException {
        DaemonLogging.tellProgress();
        WalletContext wallet = walletOptions.open();
        CommandOutput output = CommandOutput.of(spec);
        if (signing.isDryRun() && !standing.isUsed()) {
            throw new BadInputException("--dry-run shows the offers of --wants or --make-market; give one of those");
        }
        AssetCatalog catalog = wallet.network().catalog();
        var printer = new StandingOfferPrinter(new OfferDescriber(catalog), output);
        AgentEventPrinter eventLines = events ? new AgentEventPrinter(catalog, output, printer) : null;
        try (Journal journal = wallet.openJournal()) {
            Optional<StandingOfferLoop> loop =
                    prepare(wallet, journal, printer, eventLines != null ? eventLines : printer, output);
            if (loop.isPresent()) {
                serve(wallet, loop.get(), eventLines, output);
            }
        }
        return 0;
    }

    /** Reads the standing offers, and returns empty after a dry run. A bad file or a silent node must not keep an agent from finishing its swaps. */
    private Optional<StandingOfferLoop> prepare(
            WalletContext wallet,
            Journal journal,
            StandingOfferPrinter printer,
            StandingOfferLoop.Listener listener,
            CommandOutput output) {
        StandingOffers standingOffers = signing.standingOffers(wallet, journal);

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
            return Optional.of(new StandingOfferLoop(standingOffers, List.of(), listener));
        }
        if (offers.isEmpty() || signing.agrees("Sign these, and renew them as your files and holdings change?")) {
            return Optional.of(new StandingOfferLoop(standingOffers, intents, listener));
        }
        if (output.json()) {
            output.printJson(Map.of("offers", offers));
        }
        return Optional.empty();
    }

    private static void serve(
            WalletContext wallet, StandingOfferLoop loop, @Nullable AgentEventPrinter eventLines, CommandOutput output)
            throws ExecutionException, InterruptedException {
        try (var interruption = new GracefulShutdown();
                eventLines;
                Agent agent = Agent.start(
                        wallet.network(),
                        wallet.signer(),
                        wallet.journalFile(),
                        UnaryOperator.identity(),
                        eventLines != null ? eventLines : AgentListener.NONE)) {
            try {
                try (loop) {
                    loop.start(agent.welcomed());
                    announce(wallet, eventLines, output);
                    interruption.awaitOr(agent.stopped());
                }
                agent.withdraw();
            } finally {
                List<SeatState> left = agent.liveSeats();
                StoppingWarnings.of(left, agent.isRecovering(), wallet.network().catalog())
                        .forEach(output::warn);
                if (eventLines != null) {
                    eventLines.stopped(left, agent.isRecovering());
                }
            }
            loop.tellCoordinator();
        }
    }

    private static void announce(WalletContext wallet, @Nullable AgentEventPrinter eventLines, CommandOutput output) {
        if (eventLines != null) {
            eventLines.ready(wallet);
        } else if (output.json()) {
            output.printJson(Map.of("address", wallet.address(), "journal", wallet.journalFile()));
        } else {
            output.out().println("The agent of " + wallet.address() + " is ready. Ctrl-C stops it.");
        }
    }
}
