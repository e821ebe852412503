package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.coordinator.Coordinator;
import dev.kula.protocol.crypto.Bytes32;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Two NFTs sell together for one price, and never one alone. Every command runs as a real process. */
@Tag("guides")
@SuppressWarnings("try")
class BundleSaleTest extends AgainstDishonestCoordinator {
    private static final String BOTH = "ART#1 + ART#11";

    @Test
    void theySellTogetherAndAnOfferForOneAloneGetsNothing() {
        market.devnet.mint(HonestWallet.ADDRESS, amount("1 ART#11"));
        var terminals = new TwoPartyTradeFixture(market);
        try (var coordinator = Coordinator.start(market.settings().withAcceptWindow(Duration.ofSeconds(60)));
                var rival = market.agent(3)) {
            market.offer(3, "9000 USDC", "ART#1");
            try (var seller = terminals.process(1, "trade", "--give", BOTH, "--want", "4500 USDC")) {
                seller.says("Not matched");
                assertThat(market.swapStates()).isEmpty();
                String id = seller.err().replaceFirst("(?s).*Posted offer (0x\\w{8}).*", "$1");
                try (var buyer = terminals.process(2, "trade", "--take", id)) {
                    assertThat(buyer.succeeds().out()).contains("Gave 4500 USDC and received 1 ART#1 and 1 ART#11.");
                }
                seller.succeeds();
            }
        }

        assertThat(List.of(market.balance(2, "ART#1"), market.balance(2, "ART#11"), market.balance(1, "USDC")))
                .containsExactly("1", "1", "1004500");
    }

    @Test
    void theAgentDeclinesAPartOfABundleAtAnyPrice() {
        market.devnet.mint(HonestWallet.ADDRESS, amount("1 ART#11"));
        Bytes32 sale = wallet.offer(BOTH, "4500 USDC");
        Bytes32 purchase = wallet.offer("4500 DAI", "ART#5 + ART#6");
        KulaProcess agent = wallet.startAgent();

        assertThat(swap(sale, Role.FOLLOWER, "1 ART#1", "2250 USDC").propose()).isEmpty();
        assertThat(swap(sale, Role.LEADER, "1 ART#11", "9000 USDC").propose()).isEmpty();
        assertThat(swap(purchase, Role.FOLLOWER, "2250 DAI", "1 ART#5").propose())
                .isEmpty();
        assertThat(swap(purchase, Role.FOLLOWER, "4500 DAI", "1 ART#5").propose())
                .isEmpty();
        agent.says("below the offer's minWorth");

        ScriptedSwap whole = draft(sale, Role.FOLLOWER)
                .gives(amount("1 ART#1"), 1)
                .gives(amount("1 ART#11"), 1)
                .gets(amount("4500 USDC"), 1)
                .build();
        assertThat(whole.propose()).as(wallet::log).isPresent();
    }
}
