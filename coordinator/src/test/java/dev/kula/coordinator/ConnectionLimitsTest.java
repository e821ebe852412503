package dev.kula.coordinator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.coordinator.limits.ClientLimits;
import dev.kula.coordinator.limits.TrustedProxies;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.message.SignedEnvelope;
import dev.kula.protocol.offer.OfferCancellation;
import dev.kula.protocol.offer.OfferLine;
import dev.kula.protocol.offer.SignedOffer;
import dev.kula.protocol.swap.ProposalAcceptance;
import java.io.IOException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ConnectionLimitsTest extends OnDevnet {
    private final ScriptedOwner ann = new ScriptedOwner(wallet(x));
    private final ScriptedOwner bob = new ScriptedOwner(wallet(y));

    private String propose() {
        List.of(ann, bob).forEach(party -> party.connect(coordinator));
        place(offer(x, 10, y).by(ann.signer));
        place(offer(y, 10, x).by(bob.signer));
        return "/swaps/" + coordinator.runRound().getFirst();
    }

    @Test
    void aNoShowIsNamedAndStaysBarredAfterARestart() {
        restart(settings.withAcceptWindow(Duration.ofSeconds(2)));
        String swap = propose();
        ann.accept();

        JsonNode named = awaitState(swap, "aborted").path("noShows");
        assertThat(named.findValuesAsText("owner")).containsExactly(bob.signer.toString());
        assertThat(named.findValuesAsText("step")).containsExactly("accept");

        restart(settings);
        List.of(ann, bob).forEach(party -> party.connect(coordinator));
        assertThat(coordinator.runRound()).isEmpty();
        assertThat(get("/offers?owner=" + bob.signer).findValuesAsText("reason"))
                .containsExactly("owner-barred");
        assertThat(get(swap).path("noShows")).isEqualTo(named);
    }

    @Test
    void nobodyIsNamedForARestartOrACancelledOffer() {
        CoordinatorSettings brisk = settings.withAcceptWindow(Duration.ofSeconds(2));
        restart(brisk);
        String swap = propose();
        ann.accept();
        Bytes32 id = Bytes32.parse(
                get("/offers?owner=" + bob.signer).findValuesAsText("id").getFirst());
        send("DELETE", "/api/v1/offers/" + id, Json.write(OfferCancellation.of(id, bob.signer)));
        assertThat(awaitState(swap, "aborted").path("noShows")).isEmpty();

        restart(brisk);
        swap = propose();
        restart(brisk);
        assertThat(awaitState(swap, "aborted").path("noShows")).isEmpty();
    }

    @Test
    void nobodySpeaksForAnothersSeatNorTwiceWithOneSignature() {
        String swap = propose();
        List.of(ann, bob).forEach(ScriptedOwner::hearProposal);
        Bytes32 id = ann.proposal.id();
        for (MessageToCoordinator forged : List.of(
                new MessageToCoordinator.Accept(ProposalAcceptance.of(id, bob.seat, bob.secret.hash(), bob.signer)),
                new MessageToCoordinator.Decline(id, bob.seat, "no"),
                new MessageToCoordinator.Release(id, bob.seat, bob.secret),
                new MessageToCoordinator.GiveUp(id, bob.seat, List.of()),
                new MessageToCoordinator.GiveUp(id, -1, List.of()))) {
            ann.say(forged);
            assertThat(ann.socket.next(MessageToAgent.Problem.class).detail())
                    .contains("the seat is not")
                    .doesNotContain(bob.secret.value().toString());
        }
        ProposalAcceptance elsewhere = ProposalAcceptance.of(network.market(), ann.seat, ann.secret.hash(), ann.signer);
        ann.say(new MessageToCoordinator.Accept(
                new ProposalAcceptance(id, ann.seat, elsewhere.hash(), elsewhere.signature())));
        assertThat(ann.socket.next(MessageToAgent.Problem.class).detail()).contains("for this swap");
        bob.socket.send(Json.write(SignedEnvelope.seal(
                new MessageToCoordinator.Hello(), network.market(), bob.socket.challenge, 0, bob.signer)));
        bob.socket.assertRefused("expected sequence 1");

        assertThat(get(swap).path("state").asText()).isEqualTo("accepting");
    }

    @Test
    void eachLimitOfAnOfferIsRefusedByName() {
        String json = Json.write(offer(x, 10, y).by(ann.signer));
        String line = Json.write(OfferLine.of(z, BigInteger.ONE, BigInteger.ONE)) + ",";
        Map.of(
                        "4,096 lines", json.replace("\"give\":[", "\"give\":[" + line.repeat(4095)),
                        "200 digits", json.replace("\"10\"", "\"" + "9".repeat(201) + "\""),
                        "2^256", json.replace("\"10\"", "\"" + BigInteger.TWO.pow(256) + "\""),
                        "32 deep", "{\"x\":" + "[".repeat(32) + "]".repeat(32) + "}")
                .forEach((limit, body) -> send("POST", "/api/v1/offers", body).assertProblem(400, "malformed", limit));
    }

    @Test
    void anOwnersRateIsSpentOnlyByItsOwnNewOffers() {
        restart(settings.withLimits(new ClientLimits(500, 1, 64, Duration.ofSeconds(30), 1000)));
        SignedOffer known = offer(x, 10, y).by(ann.signer);
        place(known);
        IntStream.range(0, 15)
                .forEach(replay -> assertThat(post(known).status()).isEqualTo(200));
        IntStream.range(0, 9).forEach(more -> place(offer(x, 10, y).by(ann.signer)));

        firstRefusal(() -> post(offer(x, 10, y).by(ann.signer)))
                .assertProblem(429, "rate-limited", "each owner, 1 a second");
        place(offer(y, 10, x).by(bob.signer));
    }

    @Test
    void anAddressPastItsRateIsToldWhenToComeBack() {
        restart(settings.withLimits(new ClientLimits(1, 100, 64, Duration.ofSeconds(30), 1000)));

        firstRefusal(() -> send("GET", "/health", "")).assertProblem(429, "rate-limited", "each address, 1 a second");
        HttpRequest health =
                HttpRequest.newBuilder(coordinator.address().resolve("/health")).build();
        await().until(
                        () -> HTTP.send(health, HttpResponse.BodyHandlers.discarding())
                                .headers()
                                .allValues("Retry-After"),
                        List.of("1")::equals);
        await().until(() -> send("GET", "/health", "").status() == 200);
    }

    private int statusFor(String path, String forwardedFor) {
        var request = HttpRequest.newBuilder(address().resolve(path))
                .header("X-Forwarded-For", forwardedFor)
                .build();
        return HTTP.sendAsync(request, HttpResponse.BodyHandlers.discarding())
                .join()
                .statusCode();
    }

    @Test
    void behindATrustedProxyEachClientHasItsOwnRate() {
        restart(settings.withLimits(new ClientLimits(1, 100, 64, Duration.ofSeconds(30), 1000))
                .withProxies(new TrustedProxies(List.of("127.0.0.0/8"))));

        // What the client itself wrote comes first in the header, and must not win it a new rate.
        assertThat(IntStream.range(0, 60).map(n -> statusFor("/api/v1/assets", "198.51.100." + n + ", 192.0.2.1")))
                .contains(429);

        for (String other : List.of("192.0.2.2", "[2001:db8::1]:4000", "192.0.2.3:4000, 127.0.0.2", "junk")) {
            assertThat(IntStream.range(0, 8).map(n -> statusFor("/api/v1/assets", other)))
                    .as(other)
                    .containsOnly(200);
        }
    }

    @Test
    void anotherPeersForwardedAddressIsIgnoredAndHealthHasItsOwnRate() {
        restart(settings.withLimits(new ClientLimits(1, 100, 64, Duration.ofSeconds(30), 1000))
                .withProxies(new TrustedProxies(List.of("127.0.0.2", "::1"))));

        assertThat(IntStream.range(0, 60).map(n -> statusFor("/api/v1/assets", "192.0.2." + n)))
                .contains(429);

        assertThat(IntStream.range(0, 8).map(n -> statusFor("/health", "192.0.2.1")))
                .containsOnly(200);
    }

    private static Answer firstRefusal(Supplier<Answer> request) {
        return Stream.generate(request)
                .limit(100)
                .filter(answer -> answer.status() >= 400)
                .findFirst()
                .orElseThrow();
    }

    @Test
    void anyQueryGetsAPageOrABadRequest() throws IOException {
        place(offer(x, 10, y).by(ann.signer));
        String[] names = {"owner", "state", "cursor", "limit", "LIMIT", "", "%", "%00"};
        String[] values = {
            "",
            "0",
            "1",
            "-1",
            "1001",
            "9".repeat(18),
            "9".repeat(19),
            "open",
            "%",
            "%zz",
            "%ff",
            "%00",
            "'",
            "%D9%A1",
            ";",
            "=",
            "0x",
            ann.signer.toString()
        };
        var random = new Random(1);
        Set<Integer> statuses = new HashSet<>();
        for (int run = 0; run < 300; run++) {
            String target = List.of("/offers?", "/swaps?", "/rounds?", "/offers/", "/locks/")
                            .get(random.nextInt(5))
                    + Stream.generate(() ->
                                    names[random.nextInt(names.length)] + "=" + values[random.nextInt(values.length)])
                            .limit(1 + random.nextInt(2))
                            .collect(Collectors.joining("&"));
            try (var socket = new java.net.Socket(
                    InetAddress.getLoopbackAddress(), coordinator.address().getPort())) {
                socket.setSoTimeout(10_000);
                socket.getOutputStream()
                        .write(("GET /api/v1" + target + " HTTP/1.1\r\nHost: kula\r\nConnection: close\r\n\r\n")
                                .getBytes(StandardCharsets.UTF_8));
                String answer = new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
                assertThat(answer).as(target).containsAnyOf("\"items\"", "urn:kula:problem:malformed");
                statuses.add(Integer.valueOf(answer.substring(9, 12)));
            }
        }
        assertThat(statuses).containsExactlyInAnyOrder(200, 400);
    }
}
