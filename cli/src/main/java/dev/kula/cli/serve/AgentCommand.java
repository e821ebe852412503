package dev.kula.cli.serve;

import dev.kula.agent.Agent;
import dev.kula.agent.intent.Intent;
import dev.kula.agent.journal.Journal;
import dev.kula.agent.settle.Stakes;
import dev.kula.chain.ChainException;
import dev.kula.cli.offer.SigningOptions;
import dev.kula.cli.standing.Reviews;
import dev.kula.cli.standing.StandingOptions;
import dev.kula.cli.terminal.BadInputException;
import dev.kula.cli.terminal.Interruption;
import dev.kula.cli.terminal.Output;
import dev.kula.cli.wallet.Wallet;
import dev.kula.cli.wallet.WalletOptions;
import dev.kula.protocol.network.Catalog;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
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
    StandingOptions standing = new StandingOptions();

    @Mixin
    SigningOptions signing = new SigningOptions();

    @Override
    public Integer call() throws ExecutionException, InterruptedException {
        Logs.tellProgress();
        Wallet wallet = walletOptions.open();
        Output output = Output.of(spec);
        if (signing.isDryRun() && !standing.isUsed()) {
            throw new BadInputException("--dry-run shows the offers of --wants or --make-market; give one of those");
        }
        try (Journal journal = wallet.openJournal()) {
            Optional<Reviews> reviews = prepare(wallet, journal, output);
            if (reviews.isPresent()) {
                serve(wallet, reviews.get(), output);
            }
        }
        return 0;
    }

    /** Empty after a dry run. A bad file or a silent node must not keep an agent from the swaps that it has under way. */
    private Optional<Reviews> prepare(Wallet wallet, Journal journal, Output output) {
        Function<List<Intent>, Reviews> reviewsOf = intents -> new Reviews(
                signing.steward(wallet, journal), intents, wallet.network().catalog(), output);
        Reviews reviews;
        Map<String, @Nullable Object> offers;
        try {
            reviews = reviewsOf.apply(standing.intents(wallet.network(), output));
            offers = reviews.preview();
        } catch (BadInputException | ChainException fault) {
            if (signing.isDryRun() || journal.seats().liveSeats().isEmpty()) {
                throw fault;
            }
            output.warn(fault.getMessage()
                    + "; finishing the swaps under way, with no standing offer until the next start");
            return Optional.of(reviewsOf.apply(List.of()));
        }
        if (offers.isEmpty() || signing.agrees("Sign these, and renew them as your files and holdings change?")) {
            return Optional.of(reviews);
        }
        if (output.json()) {
            output.printJson(Map.of("offers", offers));
        }
        return Optional.empty();
    }

    private static void serve(Wallet wallet, Reviews reviews, Output output)
            throws ExecutionException, InterruptedException {
        try (var interruption = new Interruption();
                Agent agent = Agent.start(wallet.network(), wallet.signer(), wallet.journalFile())) {
            try {
                try (reviews) {
                    reviews.start(agent.welcomed());
                    announce(wallet, output);
                    interruption.awaitOr(agent.stopped());
                }
                agent.withdraw();
            } finally {
                Catalog catalog = wallet.network().catalog();
                agent.liveSeats()
                        .forEach(seat -> output.warn("stopping in mid-swap: " + Stakes.ofStopping(seat, catalog)));
                if (agent.isRecovering()) {
                    output.warn("stopping while the wallet may have locks that its restored journal does not know;"
                            + " start the agent again now, or run kula rescue --wait");
                }
            }
            reviews.tellCoordinator();
        }
    }

    private static void announce(Wallet wallet, Output output) {
        if (output.json()) {
            output.printJson(Map.of("address", wallet.address(), "journal", wallet.journalFile()));
        } else {
            output.out().println("The agent of " + wallet.address() + " is ready. Ctrl-C stops it.");
        }
    }
}
