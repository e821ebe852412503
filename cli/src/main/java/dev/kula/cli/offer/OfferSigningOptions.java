package dev.kula.cli.offer;

import dev.kula.agent.journal.Journal;
import dev.kula.agent.standing.OfferDraft;
import dev.kula.agent.standing.StandingOffers;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.terminal.GasAmountConverter;
import dev.kula.cli.terminal.TerminalPrompt;
import dev.kula.cli.wallet.WalletContext;
import dev.kula.formats.BadInputException;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.Require;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferLine;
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

/** The limits that every new offer carries, and the confirmation before it is signed. */
public final class OfferSigningOptions {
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
            converter = GasAmountConverter.class,
            description = "The most gas for all of the offer's swaps, or unlimited. Default: 50,000,000.")
    long maxGas = GasBudget.DEFAULT.total();

    @Option(
            names = "--max-wasted-gas",
            paramLabel = "GAS",
            converter = GasAmountConverter.class,
            description = "The most of that for swaps that are called off, or still could be. Default: 1,000,000.")
    long maxWastedGas = GasBudget.DEFAULT.waste();

    @Option(names = "--dry-run", description = "Show what would be offered, and sign nothing.")
    boolean dryRun;

    @Option(
            names = {"-y", "--yes"},
            description = "Sign without asking. Only a terminal is ever asked.")
    boolean yes;

    /** The longest ring has 64 seats and takes a reaction time for each. The rest leaves room for the coordinator's windows. */
    private static final int DEFAULT_LOCKUP_IN_REACTION_TIMES = 80;

    public Offer draft(
            WalletContext wallet,
            List<OfferLine> give,
            List<OfferLine> want,
            BigInteger minWorth,
            BigInteger maxWorth) {
        return draft(wallet, give, want, minWorth, maxWorth, Instant.MAX);
    }

    /** Adds these limits to a draft, which must not be empty. */
    public Offer offerOf(OfferDraft draft, WalletContext wallet) {
        return draft(
                wallet, draft.giveLines(), draft.wantLines(), BigInteger.ZERO, OfferLine.UNLIMITED, draft.goodUntil());
    }

    /** The wallet's standing offers, each of which carries these limits. */
    public StandingOffers standingOffers(WalletContext wallet, Journal journal) {
        return new StandingOffers(
                journal,
                wallet.offerSubmitter(journal),
                wallet.spendable(),
                draft -> offerOf(draft, wallet),
                InstantSource.system());
    }

    public boolean isDryRun() {
        return dryRun;
    }

    private Offer draft(
            WalletContext wallet,
            List<OfferLine> give,
            List<OfferLine> want,
            BigInteger minWorth,
            BigInteger maxWorth,
            Instant latest) {
        NetworkConfig network = wallet.network();
        Duration lockup =
                maxLockup != null ? maxLockup : network.reactionTime().multipliedBy(DEFAULT_LOCKUP_IN_REACTION_TIMES);
        List<Address> partners = counterparties.stream()
                .map(text ->
                        BadInputException.checking("--with " + DisplayText.quoted(text), () -> Address.parse(text)))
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
                given >= least,
                option + " must be at least " + GasAmountConverter.format(least) + ", which one swap needs");
    }

    /** Shows the offer in words, and says whether to sign it. */
    public boolean confirm(Offer offer, AssetCatalog catalog, CommandOutput output) {
        new OfferDescriber(catalog).print(offer, output.err());
        return agrees("Sign it?");
    }

    /** Asks whether to sign what has been shown. Returns false in a dry run, and throws if the user declines. */
    public boolean agrees(String question) {
        if (dryRun) {
            return false;
        }
        if (!yes
                && !TerminalPrompt.line(question + " [y/N] ")
                        .orElse("y")
                        .strip()
                        .matches("(?i)y|yes")) {
            throw new IllegalStateException("nothing was signed");
        }
        return true;
    }
}
