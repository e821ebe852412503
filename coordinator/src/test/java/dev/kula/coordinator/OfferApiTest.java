package dev.kula.coordinator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.asset.RelayAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferCancellation;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.OfferLine;
import dev.kula.protocol.offer.SignedOffer;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OfferApiTest extends OnDevnet {
    private final Signer owner = wallet(x);

    @Test
    void anAcknowledgedOfferOutlivesARestartAndIsKnownThereafter() {
        SignedOffer signed = offer(x, 10, y).by(owner);
        Bytes32 id = place(signed);

        restart(settings);

        assertThat(post(signed).status()).isEqualTo(200);
        JsonNode view = get("/offers/" + id);
        assertThat(view.path("state").asText()).isEqualTo("open");
        assertThat(Json.read(view.path("offer").toString(), Offer.class)).isEqualTo(signed.offer());
        assertThat(view.path("signature").asText()).isEqualTo(signed.signature().hex());
        assertThat(view.path("reserved")).isEqualTo(view.path("filled")).isEqualTo(Json.tree(OfferFill.NONE));
    }

    @Test
    void eachRefusalNamesItsCauseAndStoresNothing() {
        Offer unsigned = offer(x, 10, y).by(owner).offer();
        post(unsigned.signedBy(Signer.random(RANDOM))).assertProblem(403, "bad-signature", owner.toString());
        postChanged(draft -> draft.market = unsigned.salt())
                .assertProblem(422, "wrong-market", network.market().toString());
        postChanged(draft -> draft.expiry = Instant.EPOCH).assertProblem(422, "expired", "1970");
        postChanged(draft -> draft.reactionTime = Duration.ofSeconds(31))
                .assertProblem(422, "reaction-time-too-long", "30 s apart");
        postChanged(draft -> draft.maxLockup = Duration.ofSeconds(309))
                .assertProblem(422, "lockup-too-short", "needs 310 s");
        post(offer(x, 10, ChainAsset.nativeOf(new ChainId(5))).by(owner))
                .assertProblem(422, "unknown-chain", "eip155:5");
        post(offer(y, 10, x).by(owner)).assertProblem(422, "not-funded", y.toString());

        assertThat(get("/offers").path("items")).isEmpty();
    }

    private Answer postChanged(Consumer<SampleOffers> change) {
        return post(offer(x, 10, y).with(change).by(owner));
    }

    @Test
    void aRelayOrOneHeldAssetIsFundingEnough() {
        OfferLine unheld = OfferLine.of(z, BigInteger.ONE, BigInteger.ONE);

        assertThat(post(offer(new RelayAsset("%one"), 1, y).by(owner)).status()).isEqualTo(201);
        assertThat(postChanged(draft -> draft.give = List.of(unheld, draft.give.getFirst()))
                        .status())
                .isEqualTo(201);
    }

    @Test
    void malformedRequestsGetProblems() {
        send("POST", "/api/v1/offers", "").assertProblem(400, "malformed", "body");
        send("POST", "/api/v1/offers", "{\"offer\": 1}").assertProblem(400, "malformed", "offer");
        send("POST", "/api/v1/offers", " ".repeat((1 << 20) + 1)).assertProblem(413, "too-large", "1 MiB");
        send("GET", "/api/v1/offers/0x12", "").assertProblem(400, "malformed", "64 hexadecimal digits");
        send("GET", "/api/v1/offers?state=done", "").assertProblem(400, "malformed", "open, filled");
        send("GET", "/api/v1/offers?ownr=me", "").assertProblem(400, "malformed", "ownr");
        send("GET", "/api/v1/swaps?limit=0", "").assertProblem(400, "malformed", "limit");
        send("GET", "/api/v1/swaps/" + network.market(), "").assertProblem(404, "not-found", "no swap");
        send("GET", "/api/v1/stream", "").assertProblem(400, "malformed", "WebSocket");
        send("GET", "/nowhere", "").assertProblem(404, "not-found", "/nowhere");
        send("PUT", "/api/v1/offers", "").assertProblem(405, "method-not-allowed", "PUT");
    }

    @Test
    void onlyItsOwnerCancelsAnOfferAndPostingItAgainDoesNotReopenIt() {
        SignedOffer signed = offer(x, 10, y).by(owner);
        Bytes32 id = place(signed);
        String path = "/api/v1/offers/" + id;
        String cancellation = Json.write(OfferCancellation.of(id, owner));

        send("DELETE", path, Json.write(OfferCancellation.of(id, Signer.random(RANDOM))))
                .assertProblem(403, "bad-signature", "owner");
        send("DELETE", "/api/v1/offers/" + network.market(), cancellation)
                .assertProblem(400, "malformed", "another offer");

        assertThat(List.of(send("DELETE", path, cancellation), send("DELETE", path, cancellation), post(signed)))
                .allSatisfy(answer -> {
                    assertThat(answer.status()).isEqualTo(200);
                    assertThat(answer.body().path("state").asText()).isEqualTo("cancelled");
                });
    }

    @Test
    void listsArePagedAndFilteredAndOffersExpireByChainTime() {
        Instant soon = chainTime().plusSeconds(100);
        Bytes32 brief = place(offer(x, 1, y).with(draft -> draft.expiry = soon).by(owner));
        place(offer(x, 2, y).by(wallet(x)));
        Bytes32 lasting = place(offer(x, 3, y).by(owner));

        devnet.advanceTo(soon.getEpochSecond());
        awaitState("/offers/" + brief, "expired");

        String mine = "/offers?limit=1&owner=" + owner.toString().toLowerCase(Locale.ROOT);
        JsonNode first = get(mine);
        JsonNode second = get(mine + "&cursor=" + first.path("next").asText());
        assertThat(first.findValuesAsText("id")).containsExactly(brief.toString());
        assertThat(second.findValuesAsText("id")).containsExactly(lasting.toString());
        assertThat(second.has("next")).isFalse();
        assertThat(get("/offers?state=open").path("items")).hasSize(2);
    }

    @Test
    void itShowsItsHealthAndAssets() {
        assertThat(send("GET", "/health", "").body().path("status").asText()).isEqualTo("ok");
        assertThat(get("/assets").findValuesAsText("asset")).containsExactly(x.toString());
    }

    @Test
    void aStartOnABusyPortSaysSoAndLetsGoOfItsDatabase(@TempDir Path folder) {
        CoordinatorSettings second = CoordinatorSettings.of(network, folder.resolve("second.db"));
        int busy = coordinator.address().getPort();

        assertThatThrownBy(() -> Coordinator.start(second.withPort(busy)))
                .hasMessageContaining("cannot listen on 127.0.0.1:" + busy + ": the port is in use");
        Coordinator.start(second).close();
    }

    @Test
    void anOfferIsFoundByTheFirstDigitsOfItsId() {
        String id = place(offer(x, 10, y).by(wallet(x))).toString();

        for (String prefix : List.of(id.substring(0, 10), id.substring(2, 11).toUpperCase(Locale.ROOT), id)) {
            assertThat(get("/ids/" + prefix)).hasToString("{\"items\":[{\"kind\":\"offer\",\"id\":\"" + id + "\"}]}");
        }
        assertThat(get("/ids/0x00000000").path("items")).isEmpty();
        send("GET", "/api/v1/ids/" + id.substring(0, 9), "").assertProblem(400, "malformed", "8 to 64 hexadecimal");
    }
}
