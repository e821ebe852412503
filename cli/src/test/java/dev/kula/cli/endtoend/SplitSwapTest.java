package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.parallel.ExecutionMode.CONCURRENT;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;

/** A buyer of exactly 100 shares, which takes two sellers, one of them paid through a third party. */
class SplitSwapTest {
    private Path market;

    @BeforeEach
    void write(@TempDir Path folder) throws IOException {
        market = Files.writeString(folder.resolve("split.json"), """
                {"assets": {"SHARE": {"kind": "erc1155", "price": "10"}, "USD": {"decimals": 6, "chain": 31338, "price": "1"},
                            "EUR": {"decimals": 2, "price": "1.25"}},
                 "offers": [
                  {"id": "buyer", "owner": "A", "give": [{"asset": "USD", "max": "1000"}], "want": [{"asset": "SHARE", "min": "100", "max": "100"}]},
                  {"id": "seventy", "owner": "B", "give": [{"asset": "SHARE", "max": "70"}], "want": [{"asset": "USD"}]},
                  {"id": "thirty", "owner": "C", "give": [{"asset": "SHARE", "max": "30"}], "want": [{"asset": "EUR"}]},
                  {"id": "changer", "owner": "D", "give": [{"asset": "EUR", "max": "5000"}], "want": [{"asset": "USD"}]}]}
                """);
    }

    @Test
    @Execution(CONCURRENT)
    void anExactDemandFillsFromTwoSellersInOneSwap() {
        JsonNode result = CommandResult.kula("demo", market, "--json").json();

        assertThat(CommandResult.each(result.path("swaps"), "leader", "state")).containsExactly("buyer settled");
        assertThat(CommandResult.each(result.path("balances"), "owner", "asset", "after"))
                .contains("A SHARE 100", "A USD 0", "B USD 700", "C EUR 240", "D USD 300");
    }

    @Test
    @Execution(CONCURRENT)
    void withOneSellerGoneItTradesNothing() {
        JsonNode result =
                CommandResult.kula("demo", market, "--drop", "C:lock", "--json").json();

        assertThat(CommandResult.each(result.path("swaps"), "state")).containsExactly("refunded");
        assertThat(CommandResult.each(result.path("balances"), "after"))
                .isEqualTo(CommandResult.each(result.path("balances"), "before"));
    }
}
