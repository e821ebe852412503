package dev.kula.cli.offer;

import dev.kula.agent.client.CoordinatorClient;
import dev.kula.agent.offers.CounterOffer;
import dev.kula.agent.offers.OfferTerms;
import dev.kula.agent.offers.PublishedOffer;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.cli.terminal.TypedId;
import dev.kula.cli.wallet.WalletContext;
import dev.kula.formats.BadInputException;
import dev.kula.formats.network.TokenAmountParser;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.ShortId;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.offer.Offer;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Another owner's offer, and the wallet's own unsigned offer that takes it. */
public record TakenOffer(Bytes32 id, Offer answer) {
    /**
     * Fetches the offer that was named, shows it, and drafts the answer.
     *
     * @param give what the wallet chose to pay: an asset, an amount, or null for no choice
     * @param want the same for what it receives
     */
    public static TakenOffer draft(
            String typedId,
            @Nullable String give,
            @Nullable String want,
            OfferSigningOptions signing,
            WalletContext wallet,
            CommandOutput output) {
        NetworkConfig network = wallet.network();
        CounterOffer.Choice pays = choice("--give", give, network);
        CounterOffer.Choice gets = choice("--want", want, network);
        PublishedOffer maker = fetch(TypedId.of(typedId, ShortId.BRIEF_DIGITS), wallet);
        String refusal = "cannot take offer " + maker.id().brief();
        if (!maker.isOpen()) {
            throw new BadInputException(refusal + ": the coordinator lists it as " + DisplayText.quoted(maker.state()));
        }
        OfferTerms terms = BadInputException.checking(
                refusal,
                () -> new CounterOffer(maker.offer(), maker.filled(), network.catalog())
                        .terms(wallet.address(), Instant.now(), pays, gets));
        output.err()
                .println("Taking offer " + maker.id() + ", signed by "
                        + maker.offer().owner() + ".");
        return new TakenOffer(maker.id(), signing.answerTo(maker.offer(), terms, wallet));
    }

    private static PublishedOffer fetch(TypedId typed, WalletContext wallet) {
        CoordinatorClient coordinator = wallet.coordinator();
        return typed.id()
                .whole()
                .or(() -> typed.among(coordinator.offerIdsLike(typed.id())))
                .flatMap(id ->
                        PublishedOffer.fetch(coordinator, id, wallet.network().market()))
                .orElseThrow(() -> typed.refusal("is none of the coordinator's offers; see kula book"));
    }

    private static CounterOffer.@Nullable Choice choice(String option, @Nullable String typed, NetworkConfig network) {
        if (typed == null) {
            return null;
        }
        try {
            return new CounterOffer.Choice(network.catalog().resolve(typed.strip()), null);
        } catch (IllegalArgumentException moreThanAnAsset) {
            List<Amount> amounts = TokenAmountParser.parseBundle(option, typed, network);
            if (amounts.size() > 1) {
                throw new BadInputException(
                        "the offer says what its bundle holds, so leave out " + option, moreThanAnAsset);
            }
            return new CounterOffer.Choice(
                    amounts.getFirst().asset(), amounts.getFirst().units());
        }
    }
}
