package dev.kula.cli.daemons;

import dev.kula.agent.journal.JournalException;
import dev.kula.agent.standing.StandingOfferIntent;
import dev.kula.agent.standing.StandingOfferLoop;
import dev.kula.agent.standing.StandingOffers;
import dev.kula.cli.offer.OfferDescriber;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.formats.BadInputException;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.offer.Offer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Prints what an agent's standing offers would be, and then each change to them. */
record StandingOfferPrinter(OfferDescriber describer, CommandOutput output) implements StandingOfferLoop.Listener {
    private static final String NOTHING =
            "no offer for now: a limit is reached, the wallet has nothing to give, or nothing matches";

    /** Shows what each intent would offer now, and returns the same for JSON. A file that gives no answer is bad input here. */
    Map<String, @Nullable Object> preview(StandingOffers offers, List<StandingOfferIntent> intents) {
        Map<String, @Nullable Object> document = new LinkedHashMap<>();
        for (StandingOfferIntent intent : intents) {
            Optional<Offer> offer = BadInputException.checking(intent.purpose(), () -> offers.preview(intent));
            output.err().println(DisplayText.safe(intent.purpose()) + (offer.isPresent() ? ":" : ": " + NOTHING));
            offer.ifPresent(present -> describer.print(present, output.err()));
            document.put(intent.purpose(), offer.map(Json::plain).orElse(null));
        }
        return document;
    }

    @Override
    public void signed(StandingOfferIntent intent, Offer offer) {
        print(intent, "signed " + offer.id());
        describer.print(offer, output.err());
    }

    @Override
    public void withdrew(StandingOfferIntent intent, boolean isRenewalDue) {
        print(intent, isRenewalDue ? "withdrew its offer, to renew it" : NOTHING);
    }

    @Override
    public void withdrewOnClose(StandingOfferIntent intent, Bytes32 offer) {
        print(intent, "withdrew " + offer);
    }

    @Override
    public void failed(StandingOfferIntent intent, Throwable fault, String cause) {
        output.warn(intent.purpose() + (fault instanceof JournalException ? ": " : ": no offer stands: ") + cause);
    }

    private void print(StandingOfferIntent intent, String news) {
        output.err()
                .println(Instant.now().truncatedTo(ChronoUnit.SECONDS) + " " + DisplayText.safe(intent.purpose()) + ": "
                        + news);
    }
}
