package dev.kula.formats.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.formats.BadInputException;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.network.AssetListing;
import dev.kula.protocol.network.NetworkConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TokenListFileTest {
    private static final String FIRST = "0x" + "1".repeat(40);
    private static final String SECOND = "0x" + "2".repeat(40);
    private static final long SEPOLIA = 11155111;

    @TempDir
    Path folder;

    @Test
    void tokensOnTheNetworksChainsAreAdded() throws IOException {
        NetworkConfig network = read(
                token(SEPOLIA, SECOND, "WBTC", 8),
                token(SEPOLIA, FIRST, "USDC.e", 6),
                token(SEPOLIA, "0x" + "e".repeat(40), "ETH", 18),
                token(501, "an address of another form", "SOL", 9));

        assertThat(network.assets())
                .containsExactly(
                        new AssetListing("USDC", id(FIRST), 6, null), new AssetListing("WBTC", id(SECOND), 8, null));
    }

    @Test
    void aSymbolThatTwoOfTheListsTokensShareIsAmbiguous() throws IOException {
        String third = "0x" + "3".repeat(40);
        AssetCatalog catalog = read(token(SEPOLIA, SECOND, "DAI", 18), token(SEPOLIA, third, "DAI", 18))
                .catalog();

        assertThatThrownBy(() -> catalog.resolve("DAI")).hasMessageContainingAll("ambiguous", id(SECOND), id(third));
    }

    @ParameterizedTest
    @ValueSource(strings = {"USDC", "usdc", "USDC ", "US\u200bDC", "ＵＳＤＣ", "USDC#1", "USDC."})
    void theNetworkFilesSymbolWinsAndTheOtherTokenGoesByItsId(String symbol) throws IOException {
        NetworkConfig network = read(token(SEPOLIA, SECOND, symbol, 8));

        assertThat(network.catalog().resolve("USDC")).hasToString(id(FIRST));
        assertThat(network.catalog().resolve("usdc")).hasToString(id(FIRST));
        Amount other = TokenAmountParser.parse("1.5 " + id(SECOND), network);
        assertThat(other.units()).isEqualTo(150_000_000);
        assertThat(network.catalog().format(other)).isEqualTo("1.5 " + id(SECOND));
    }

    @Test
    void aFaultyListIsRefused() {
        assertRefused(
                ":2: tokens[0] gives " + id(FIRST) + " 18 decimals, but the network file gives it 6",
                token(SEPOLIA, FIRST, "USDC", 18));
        assertRefused("an earlier entry gives it 8", token(SEPOLIA, SECOND, "A", 8), token(SEPOLIA, SECOND, "A", 9));
        assertRefused("tokens[0] cannot be listed", token(SEPOLIA, "0x12", "A", 8));
        assertRefused("tokens[0] has no \"chainId\"", "{}");
    }

    private void assertRefused(String message, String... tokens) {
        assertThatThrownBy(() -> read(tokens))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    private NetworkConfig read(String... tokens) throws IOException {
        Path network = folder.resolve("network.json");
        NetworkFile.write(
                network,
                NetworkFile.read(Path.of(System.getProperty("kula.root"), "examples/sepolia.network.json"))
                        .withAssets(List.of(new AssetListing("USDC", id(FIRST), 6, null))));
        Path list = Files.writeString(
                folder.resolve("tokens.json"),
                "{\"name\": \"Test\", \"tokens\": [\n" + String.join(",\n", tokens) + "]}");
        return TokenListFile.addTo(NetworkFile.read(network), list, new ArrayList<>());
    }

    private static String token(long chain, String address, String symbol, int decimals) {
        return """
                {"chainId": %d, "address": "%s", "symbol": "%s", "decimals": %d, "tags": ["x"]}""".formatted(chain, address, symbol, decimals);
    }

    private static String id(String address) {
        return "eip155:" + SEPOLIA + "/erc20:" + address;
    }
}
