package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kula.agent.client.CoordinatorClient;
import dev.kula.cli.offer.OfferDescriber;
import dev.kula.coordinator.Coordinator;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.offer.Offer;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A real agent with a file of rules, whose lists change under it. */
@SuppressWarnings("try")
class WantsTest extends OnLocalMarket {
    private static final String RULES = """
            version = 1
            attributes = "ratings.csv"

            [[want]]
            name = "savings"
            give = "10 SHARE"
            for = 100
            tagged = "stablecoin"
            at-least = { rating = "B" }

            [[want]]
            name = "art"
            give = "1 ETH2"
            for = 1
            collection = "ART"
            """;

    private void rate(String dai, String usdc) throws IOException {
        Path next = Files.writeString(
                market.home.resolve("next"), "asset,tags,rating\nDAI,stablecoin," + dai + "\nUSDC,stablecoin," + usdc);
        Files.move(next, market.home.resolve("ratings.csv"), StandardCopyOption.ATOMIC_MOVE);
    }

    /** As the coordinator has them: how much each gives, for what. */
    private List<String> open() {
        AssetCatalog catalog = market.network.catalog();
        return new CoordinatorClient(market.network.coordinator())
                .offersOf(LocalMarket.account(1).address()).stream()
                        .filter(view -> view.path("state").asText().equals("open"))
                        .map(view -> new OfferDescriber(catalog)
                                .brief(Json.read(view.path("offer").toString(), Offer.class)))
                        .toList();
    }

    private void awaitOpen(String... offers) {
        await().atMost(KulaProcess.PATIENCE)
                .untilAsserted(() -> assertThat(open()).containsExactlyInAnyOrder(offers));
    }

    @Test
    void anOfferIsRenewedAsItsSetChangesAndNeverGivesMoreThanItsRule() throws IOException {
        String rules =
                Files.writeString(market.home.resolve("wants.toml"), RULES).toString();
        String art = "1 ETH2 for ART#0 or ART#1 or ART#2 or ART#3 or ";
        rate("BB", "CCC");
        JsonNode shown =
                market.run(1, "agent", "--wants", rules, "--dry-run", "--json").json();
        market.run(1, "agent", "--wants", "gone.toml").isRefused("gone.toml: no such file");
        assertThat(shown.at("/offers/want art/want")).hasSize(10);
        assertThat(market.run(1, "offer", "list", "--json").json().path("offers"))
                .isEmpty();

        try (var coordinator = Coordinator.start(market.settings());
                var partner = market.agent(2);
                var agent = trade.process(1, "agent", "--wants", rules)) {
            awaitOpen("10 SHARE for DAI", art + "6 more");
            market.run(2, "offer", "add", "--give", "40 DAI", "--want", "4 SHARE", "--json")
                    .json();
            await().atMost(KulaProcess.PATIENCE).until(() -> market.swapStates().equals(List.of("settled")));

            rate("C", "AA");
            ChainAsset minted = market.network.catalog().resolve("ART#77");
            market.devnet.mint(LocalMarket.account(2).address(), new Amount(minted, BigInteger.ONE));
            awaitOpen("6 SHARE for USDC", art + "7 more");

            rate("C", "excellent");
            agent.says("want savings: no offer stands");
            awaitOpen(art + "7 more");

            agent.interrupt();
            assertThat(open()).isEmpty();
        }
    }
}
