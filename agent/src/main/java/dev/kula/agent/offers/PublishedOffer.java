package dev.kula.agent.offers;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.agent.client.CoordinatorClient;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signature;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.json.MalformedJsonException;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.SignedOffer;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Another owner's offer, fetched from the coordinator. Its terms are checked against its id and its owner's signature.
 *
 * @param state the coordinator's word, such as "open"; it cannot be checked
 * @param filled the coordinator's word too
 */
public record PublishedOffer(Bytes32 id, Offer offer, String state, OfferFill filled) {
    /**
     * Fetches and checks an offer. It is empty if the coordinator has none with this id.
     *
     * @throws IllegalStateException if the coordinator answers with anything but the signed original
     */
    public static Optional<PublishedOffer> fetch(CoordinatorClient coordinator, Bytes32 id, Bytes32 market) {
        return coordinator.offer(id).map(answer -> verified(id, answer, market));
    }

    public boolean isOpen() {
        return state.equals("open");
    }

    private static PublishedOffer verified(Bytes32 id, JsonNode answer, Bytes32 market) {
        SignedOffer signed;
        OfferFill filled;
        try {
            signed = new SignedOffer(field(answer, "offer", Offer.class), field(answer, "signature", Signature.class));
            filled = field(answer, "filled", OfferFill.class);
        } catch (MalformedJsonException e) {
            throw untrusted("it is malformed: " + e.getMessage());
        }
        if (!signed.offer().id().equals(id)) {
            throw untrusted("its terms are not those that the id stands for");
        }
        if (!signed.isAuthentic()) {
            throw untrusted("its owner did not sign it");
        }
        if (!signed.offer().market().equals(market)) {
            throw untrusted("it is for another market");
        }
        if (Stream.concat(filled.given().values().stream(), filled.received().values().stream())
                .anyMatch(units -> units.signum() < 0)) {
            throw untrusted("it has filled by less than nothing");
        }
        return new PublishedOffer(id, signed.offer(), answer.path("state").asText(), filled);
    }

    private static <T> T field(JsonNode answer, String name, Class<T> type) {
        if (!answer.hasNonNull(name)) {
            throw untrusted(name + " is missing");
        }
        return Json.read(answer.get(name), type);
    }

    private static IllegalStateException untrusted(String cause) {
        return new IllegalStateException("the coordinator's copy of the offer cannot be trusted: " + cause);
    }
}
