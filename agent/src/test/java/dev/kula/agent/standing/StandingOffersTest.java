package dev.kula.agent.standing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.kula.agent.client.CoordinatorClient;
import dev.kula.agent.journal.Journal;
import dev.kula.agent.offers.OfferSubmitter;
import dev.kula.agent.seat.HeldWaivers;
import dev.kula.agent.seat.SeatFixture;
import dev.kula.agent.seat.SeatState;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferLine;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real journal, and a coordinator that takes anything. The first standing offer is B's in the ring, which a seat can draw on. */
class StandingOffersTest {
    private final SeatFixture ring = new SeatFixture("ring");
    private final Offer first = SeatFixture.OFFERS.get(SeatFixture.B);
    private final ChainAsset given = (ChainAsset) first.give().getFirst().asset();
    private final ChainAsset wanted = (ChainAsset) first.want().getFirst().asset();
    private final List<String> requests = new CopyOnWriteArrayList<>();
    private BigInteger budget = BigInteger.TEN;
    private BigDecimal price = BigDecimal.ONE;
    private Instant now = SeatFixture.NOW;
    private final StandingOfferIntent intent = new StandingOfferIntent(
            "test",
            position -> new OfferDraft(
                    List.of(OfferDraft.DraftLine.of(
                            given,
                            budget.subtract(position.spent().get().givenOf(given)),
                            Objects.requireNonNull(price, "no price"))),
                    List.of(OfferDraft.DraftLine.of(wanted, OfferLine.UNLIMITED, BigDecimal.ONE)),
                    Instant.MAX));
    private HttpServer coordinator;
    private Journal journal;
    private StandingOffers standingOffers;

    @BeforeEach
    void postTheFirst(@TempDir Path folder) throws IOException {
        coordinator =
                HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0, "/", exchange -> {
                    requests.add(exchange.getRequestMethod());
                    exchange.sendResponseHeaders(200, -1);
                    exchange.close();
                });
        coordinator.start();
        journal = Journal.open(folder.resolve("journal"), first.owner(), first.market());
        var client = new CoordinatorClient(
                URI.create("http://127.0.0.1:" + coordinator.getAddress().getPort()));
        standingOffers = new StandingOffers(
                journal,
                new OfferSubmitter(SeatFixture.KEYS.get(SeatFixture.B), journal.offers(), client),
                asset -> BigInteger.ZERO,
                this::offerOf,
                () -> now);
        assertThat(standingOffers.renew(intent)).contains(first);
    }

    @AfterEach
    void close() {
        journal.close();
        coordinator.stop(0);
    }

    private Offer offerOf(OfferDraft draft) {
        return new Offer(
                first.market(),
                first.owner(),
                draft.giveLines(),
                draft.wantLines(),
                first.minWorth(),
                first.maxWorth(),
                List.of(),
                0,
                now.plusSeconds(50),
                first.reactionTime(),
                first.maxLockup(),
                first.salt());
    }

    private BigInteger offered() {

        return journal.offers()
                .liveFor("test")
                .orElseThrow()
                .signed()
                .offer()
                .give()
                .getFirst()
                .max();
    }

    @Test
    void newRatesReplaceTheOfferAtOnceAndItsSwapStillCountsAgainstTheBudget() {
        journal.seats().save(ring.accepted(SeatFixture.B));
        price = BigDecimal.TWO;

        assertThat(standingOffers.review(intent)).isTrue();
        assertThat(journal.seats().liveOffer(first.id())).isEmpty();
        assertThat(requests).as("before the coordinator is asked anything").containsExactly("POST");
        standingOffers.renew(intent);

        assertThat(requests).containsExactly("POST", "DELETE", "POST");
        assertThat(offered()).isEqualTo(6);
    }

    @Test
    void aNewSizeWaitsForTheSwapUnderWay() {
        journal.seats().save(ring.accepted(SeatFixture.B));
        budget = BigInteger.valueOf(20);
        assertThat(standingOffers.review(intent)).isFalse();

        journal.seats().save(new SeatState.Closed(ring.proposal, SeatFixture.B, SeatState.Outcome.SETTLED));
        assertThat(standingOffers.review(intent)).isTrue();
        standingOffers.renew(intent);

        assertThat(offered()).isEqualTo(16);
    }

    @Test
    void anOfferThatHasOnlyFilledInPartStandsUntilItRunsOut() {
        journal.seats().save(ring.accepted(SeatFixture.B));
        journal.seats().save(new SeatState.Closed(ring.proposal, SeatFixture.B, SeatState.Outcome.SETTLED));
        now = now.plusSeconds(20);
        assertThat(standingOffers.review(intent)).isFalse();

        now = now.plusSeconds(10);
        assertThat(standingOffers.review(intent)).isTrue();
        standingOffers.renew(intent);

        assertThat(offered()).isEqualTo(6);
    }

    @Test
    void swapsThatWereGivenUpCountAgainstTheOffersSuccessorToo() {
        journal.seats().save(ring.accepted(SeatFixture.B));
        journal.seats().save(new SeatState.GaveUp(ring.plan, SeatFixture.B, HeldWaivers.NONE));
        price = BigDecimal.TWO;
        standingOffers.review(intent);

        assertThat(journal.seats()
                        .seatsGivenUp(standingOffers.renew(intent).orElseThrow().id(), Instant.EPOCH))
                .isOne();
    }

    @Test
    void aPurposeNeverHasTwoLiveOffers() {
        budget = BigInteger.ONE;

        assertThatThrownBy(() -> standingOffers.post(
                        "test", standingOffers.preview(intent).orElseThrow()))
                .hasMessageContaining("has just signed");
        assertThat(requests).containsExactly("POST");
    }

    @Test
    void withoutAPriceTheOfferIsWithdrawnEvenIfTheCoordinatorIsAway() {
        price = null;
        coordinator.stop(0);

        assertThatThrownBy(() -> standingOffers.review(intent)).hasMessage("no price");

        assertThat(journal.seats().liveOffer(first.id())).isEmpty();
        price = BigDecimal.TWO;
        assertThat(standingOffers.renew(intent)).isEmpty();
        assertThat(journal.offers().all()).hasSize(1);
    }
}
