package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.agent.client.CoordinatorClient;
import dev.kula.agent.offers.OfferTerms;
import dev.kula.cli.demo.DevnetMarketInstaller;
import dev.kula.cli.offer.OfferSigningOptions;
import dev.kula.cli.wallet.WalletContext;
import dev.kula.coordinator.Coordinator;
import dev.kula.formats.market.MarketFile;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.offer.OfferLine;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The paper's example. A has a timeshare and wants the car. B has the car, in 100 shares that go all together, and wants a
 * necklace. C has one, and wants the timeshare. But the car is worth 9,000 more than the necklace.
 */
@SuppressWarnings("try")
class MarketMakerTest {
    private static final String HOLDINGS = """
            {"assets": {"TIMESHARE": {"kind": "erc721", "price": "30000"}, "NECKLACE": {"kind": "erc721", "chain": 31338, "price": "30000"},
                        "CAR": {"kind": "erc1155", "chain": 31338, "price": "400"}, "USDC": {"decimals": 6, "price": "1"}},
             "holdings": {"A": {"TIMESHARE": "1"}, "B": {"CAR": "100"}, "C": {"NECKLACE": "1"}, "D": {"USDC": "20000"}},
             "offers": []}
            """;

    private LocalMarket market;

    /** Worths are of whole tokens here, and of base units in the offer. */
    private OfferLine line(String symbol, BigInteger max, long worth) {
        ChainAsset asset = market.network.catalog().resolve(symbol);
        return OfferLine.of(
                asset,
                max,
                BigInteger.valueOf(worth)
                        .multiply(BigInteger.TEN.pow(
                                6 - market.network.catalog().describe(asset).decimals())));
    }

    /** In base units. */
    private List<Long> leftToGiveByTheMaker() {
        return new CoordinatorClient(market.network.coordinator())
                .offersOf(LocalMarket.account(4).address()).stream()
                        .filter(view -> view.path("state").asText().equals("open"))
                        .map(view -> view.at("/offer/give/0/max").asLong()
                                - view.at("/filled/given")
                                        .valueStream()
                                        .mapToLong(JsonNode::asLong)
                                        .sum())
                        .toList();
    }

    @Test
    void theTimeshareCarAndNecklaceSettleOnlyOnceAMarketMakerJoins(@TempDir Path home) throws IOException {
        Path file = Files.writeString(home.resolve("market.json"), HOLDINGS);
        Path prices = Files.writeString(home.resolve("prices.csv"), "asset,price\nCAR,400\nUSDC,1\n");
        market = new LocalMarket(home, new DevnetMarketInstaller(MarketFile.read(file))::install);
        try (var opened = market;
                var coordinator = Coordinator.start(market.settings());
                var a = market.agent(1);
                var b = market.agent(2);
                var c = market.agent(3)) {
            market.offer(1, "TIMESHARE", "75 CAR");
            market.offer(3, "NECKLACE", "TIMESHARE");
            BigInteger shares = BigInteger.valueOf(100);
            b.offers()
                    .post(new OfferSigningOptions()
                            .offerOf(
                                    new OfferTerms(
                                            List.of(line("CAR", shares, 390).withMin(shares)),
                                            List.of(
                                                    line("NECKLACE", BigInteger.ONE, 30_000),
                                                    line("USDC", OfferLine.UNLIMITED, 1)),
                                            BigInteger.ZERO,
                                            OfferLine.UNLIMITED),
                                    new WalletContext(market.network, LocalMarket.account(2), market.journal(2))));
            await().atMost(KulaProcess.PATIENCE)
                    .until(() -> Stream.of(a, b, c)
                            .allMatch(agent -> agent.welcomed().isDone()));

            assertThat(coordinator.runRound()).isEmpty();
            assertThat(market.swapStates()).isEmpty();

            try (var maker = new TwoPartyTradeFixture(market)
                    .process(
                            4,
                            "agent",
                            "--make-market",
                            "40 CAR",
                            "--cash",
                            "USDC",
                            "--prices",
                            prices.toString(),
                            "--premium",
                            "5%")) {
                await().atMost(KulaProcess.PATIENCE)
                        .untilAsserted(() ->
                                assertThat(market.swapStates()).as(maker.err()).containsExactly("settled"));

                int taken = Integer.parseInt(market.balance(4, "CAR"));
                assertThat(List.of(market.balance(2, "NECKLACE"), market.balance(3, "TIMESHARE")))
                        .containsOnly("1");
                assertThat(Integer.parseInt(market.balance(1, "CAR")))
                        .isGreaterThanOrEqualTo(75)
                        .isEqualTo(100 - taken);
                assertThat(new BigDecimal(market.balance(2, "USDC")))
                        .isBetween(BigDecimal.valueOf(9000), BigDecimal.valueOf(380L * taken));
                await().atMost(KulaProcess.PATIENCE)
                        .untilAsserted(() -> assertThat(leftToGiveByTheMaker())
                                .containsExactlyInAnyOrder((long) taken, (40L - taken) * 380_000_000));

                market.run(2, "offer", "add", "--give", "420 USDC", "--want", "1 CAR", "--json")
                        .json();
                await().atMost(KulaProcess.PATIENCE)
                        .until(() -> market.balance(2, "CAR").equals("1"));
            }
        }
    }
}
