package dev.kula.cli.offer;

import dev.kula.agent.journal.Journal;
import dev.kula.agent.offers.FundsWarnings;
import dev.kula.agent.offers.OfferTerms;
import dev.kula.agent.offers.PriceWarnings;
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
import dev.kula.protocol.json.Json;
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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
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
            description = "The most of that for swaps that are called off, or still could be."
                    + " Default: 1,000,000, for each part of a bundle that is given.")
    @Nullable
    Long maxWastedGas;

    @Option(names = "--dry-run", description = "Show what would be offered, and sign nothing.")
    boolean dryRun;

    @Option(
            names = {"-y", "--yes"},
            description = "Sign without asking. Only a terminal is ever asked.")
    boolean yes;

    /** The longest ring has 64 seats and takes a reaction time for each. The rest leaves room for the coordinator's windows. */
    private static final int DEFAULT_LOCKUP_IN_REACTION_TIMES = 80;

    /** Adds these limits to the terms. */
    public Offer offerOf(OfferTerms terms, WalletContext wallet) {
        return draft(wallet, terms, List.of(), Instant.MAX);
    }

    /** Adds these limits to a draft, which must not be empty. */
    public Offer offerOf(OfferDraft draft, WalletContext wallet) {
        var terms = new OfferTerms(draft.giveLines(), draft.wantLines(), BigInteger.ZERO, OfferLine.UNLIMITED);
        return draft(wallet, terms, List.of(), draft.goodUntil());
    }

    /** An offer that takes another deals with that one's owner, and does not outlast it. */
    Offer answerTo(Offer taken, OfferTerms terms, WalletContext wallet) {
        return draft(wallet, terms, List.of(taken.owner()), taken.expiry());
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

    private Offer draft(WalletContext wallet, OfferTerms terms, List<Address> alsoWith, Instant latest) {
        NetworkConfig network = wallet.network();
        Duration lockup =
                maxLockup != null ? maxLockup : network.reactionTime().multipliedBy(DEFAULT_LOCKUP_IN_REACTION_TIMES);
        List<Address> partners = Stream.concat(
                        alsoWith.stream(),
                        counterparties.stream()
                                .map(text -> BadInputException.checking(
                                        "--with " + DisplayText.quoted(text), () -> Address.parse(text))))
                .distinct()
                .toList();
        return BadInputException.checking(
                "the offer cannot be signed",
                () -> new Offer(
                        network.market(),
                        wallet.address(),
                        terms.give(),
                        terms.want(),
                        terms.minWorth(),
                        terms.maxWorth(),
                        partners,
                        0,
                        Collections.min(List.of(Instant.now().plus(expires), latest))
                                .truncatedTo(ChronoUnit.SECONDS),
                        network.reactionTime(),
                        lockup,
                        gasBudget(terms).salt(new SecureRandom())));
    }

    /** A budget too small for one swap would make an offer that can never trade. */
    private GasBudget gasBudget(OfferTerms terms) {
        GasBudget.Usage least = terms.leastGas();
        // A bundle locks each of its parts, so it gets the default for each.
        long waste = maxWastedGas != null
                ? maxWastedGas
                : GasBudget.DEFAULT.waste() * (least.waste() / GasBudget.OUTGOING_LEG);
        requireGas("--max-gas", maxGas, least.total());
        requireGas("--max-wasted-gas", waste, least.waste());
        return new GasBudget(maxGas, waste);
    }

    private static void requireGas(String option, long given, long least) {
        Require.that(
                given >= least,
                option + " must be at least " + GasAmountConverter.format(least) + ", which one swap needs");
    }

    /** Shows the offer in words, with any warnings, and says whether to sign it. */
    public boolean confirm(Offer offer, NetworkConfig network, CommandOutput output) {
        return confirm(offer, network, network.catalog(), output);
    }

    /** The same, with the reference prices of another catalog. */
    public boolean confirm(Offer offer, NetworkConfig network, AssetCatalog catalog, CommandOutput output) {
        new OfferDescriber(catalog).print(offer, output.err());
        PriceWarnings.of(offer, catalog).forEach(output::warn);
        FundsWarnings.of(offer, network).forEach(output::warn);
        output.err().flush();
        return agrees("Sign it?");
    }

    /** Posts the offer if it is confirmed, and prints its id. {@code moreFields} go into the JSON. */
    void confirmAndPost(Offer offer, Map<String, Object> moreFields, WalletContext wallet, CommandOutput output) {
        Map<String, Object> document = new LinkedHashMap<>();
        // The HTTP client is slow to set up, so that happens while the chains are asked about the funds.
        Thread.ofPlatform().daemon().start(wallet::coordinator);
        if (confirm(offer, wallet.network(), output)) {
            try (Journal journal = wallet.openJournal()) {
                document.put("id", wallet.offerSubmitter(journal).post(offer));
            }
            wallet.warnIfNoAgent(output);
        }
        document.put("offer", Json.plain(offer));
        document.putAll(moreFields);
        if (output.json()) {
            output.printJson(document);
        } else if (document.containsKey("id")) {
            output.out().println(document.get("id"));
        }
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
