package dev.kula.cli.offer;

import dev.kula.agent.intent.Draft;
import dev.kula.agent.intent.Steward;
import dev.kula.agent.journal.Journal;
import dev.kula.cli.terminal.BadInputException;
import dev.kula.cli.terminal.GasAmount;
import dev.kula.cli.terminal.Output;
import dev.kula.cli.terminal.Prompt;
import dev.kula.cli.terminal.Text;
import dev.kula.cli.wallet.Wallet;
import dev.kula.protocol.Require;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.network.Catalog;
import dev.kula.protocol.network.Network;
import dev.kula.protocol.offer.Line;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.swap.GasBudget;
import java.math.BigInteger;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The limits that every new offer carries, and the last look at it before it is signed. */
public final class SigningOptions {
    @Option(names = "--expires", paramLabel = "TIME", description = "How long the offer stands. Default: 1d.")
    Duration expires = Duration.ofDays(1);

    @Option(
            names = "--max-lockup",
            paramLabel = "TIME",
            description = "The longest that a swap may lock the funds. Default: 80 reaction times.")
    @Nullable
    Duration maxLockup;

    @Option(names = "--with", paramLabel = "ADDRESS", description = "Deal only with this owner. Repeat it for several.")
    List<String> counterparties = new ArrayList<>();

    @Option(
            names = "--max-gas",
            paramLabel = "GAS",
            converter = GasAmount.class,
            description = "The most gas for all of the offer's swaps, or unlimited. Default: 50,000,000.")
    long maxGas = GasBudget.DEFAULT.total();

    @Option(
            names = "--max-wasted-gas",
            paramLabel = "GAS",
            converter = GasAmount.class,
            description = "The most of that for swaps that are called off, or still could be. Default: 1,000,000.")
    long maxWastedGas = GasBudget.DEFAULT.waste();

    @Option(names = "--dry-run", description = "Show what would be offered, and sign nothing.")
    boolean dryRun;

    @Option(
            names = {"-y", "--yes"},
            description = "Sign without asking. Only a terminal is ever asked.")
    boolean yes;

    /** A ring of 64 needs 64 reaction times, and the coordinator's windows come on top. */
    private static final int DEFAULT_LOCKUP_IN_REACTION_TIMES = 80;

    public Offer draft(Wallet wallet, List<Line> give, List<Line> want, BigInteger minWorth, BigInteger maxWorth) {
        return draft(wallet, give, want, minWorth, maxWorth, Instant.MAX);
    }

    /** The draft is not empty. */
    public Offer offerOf(Draft draft, Wallet wallet) {
        return draft(wallet, draft.giveLines(), draft.wantLines(), BigInteger.ZERO, Line.UNLIMITED, draft.goodUntil());
    }

    /** A steward whose offers carry these limits. */
    public Steward steward(Wallet wallet, Journal journal) {
        return new Steward(
                journal,
                wallet.desk(journal),
                wallet.spendable(),
                draft -> offerOf(draft, wallet),
                InstantSource.system());
    }

    public boolean isDryRun() {
        return dryRun;
    }

    private Offer draft(
            Wallet wallet, List<Line> give, List<Line> want, BigInteger minWorth, BigInteger maxWorth, Instant latest) {
        Network network = wallet.network();
        Duration lockup =
                maxLockup != null ? maxLockup : network.reactionTime().multipliedBy(DEFAULT_LOCKUP_IN_REACTION_TIMES);
        List<Address> partners = counterparties.stream()
                .map(text -> BadInputException.checking("--with " + Text.quoted(text), () -> Address.parse(text)))
                .toList();
        return BadInputException.checking(
                "the offer cannot be signed",
                () -> new Offer(
                        network.market(),
                        wallet.address(),
                        give,
                        want,
                        minWorth,
                        maxWorth,
                        partners,
                        0,
                        Collections.min(List.of(Instant.now().plus(expires), latest))
                                .truncatedTo(ChronoUnit.SECONDS),
                        network.reactionTime(),
                        lockup,
                        gasBudget().salt(new SecureRandom())));
    }

    /** A budget too small for one swap would make an offer that can never trade. */
    private GasBudget gasBudget() {
        requireGas("--max-gas", maxGas, GasBudget.SIMPLEST_SWAP);
        requireGas("--max-wasted-gas", maxWastedGas, GasBudget.OUTGOING_LEG);
        return new GasBudget(maxGas, maxWastedGas);
    }

    private static void requireGas(String option, long given, long least) {
        Require.that(
                given >= least, option + " must be at least " + GasAmount.format(least) + ", which one swap needs");
    }

    /** Shows the offer in words, and says whether to sign it. */
    public boolean confirm(Offer offer, Catalog catalog, Output output) {
        new OfferWords(catalog).print(offer, output.err());
        return agrees("Sign it?");
    }

    /** Whether to go on to sign what has been shown. */
    public boolean agrees(String question) {
        if (dryRun) {
            return false;
        }
        if (!yes && !Prompt.line(question + " [y/N] ").orElse("y").strip().matches("(?i)y|yes")) {
            throw new IllegalStateException("nothing was signed");
        }
        return true;
    }
}
