package dev.kula.formats.wantrules;

import static dev.kula.formats.SampleNetwork.ART;
import static dev.kula.formats.SampleNetwork.NETWORK;
import static dev.kula.formats.SampleNetwork.UNLISTED;
import static dev.kula.formats.SampleNetwork.USDC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.agent.standing.OfferDraft;
import dev.kula.agent.standing.WalletPosition;
import dev.kula.formats.SampleNetwork;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.offer.OfferFill;
import dev.kula.protocol.offer.OfferLine;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WantRulesFileTest {
    private static final String TOKENS = """
            asset,tags,rating,Yearly Yield,issuer
            USDC,stablecoin|dollar,AA,1.5%,Round
            DAI,Stable coin:,B,4.5%,Make
            EURé,stablecoin,B-,9%,Round
            ETH,,A,,
            ART#2,,,,Round
            OTHER,stablecoin,AAA,,
            """;
    private static final String WANTS = """
            version = 1
            attributes = ["tokens.csv"]
            prices = "prices.csv"
            [[want]]
            name = "savings"
            give = "2 ETH"
            slippage = "1%"
            tagged = "stablecoin"
            at-least = { rating = "B" }
            score = { yearly-yield = 2, rating = 1 }
            """;

    private final List<String> warnings = new ArrayList<>();
    private Path folder;
    private int minted = 3;

    @BeforeEach
    void saveLists(@TempDir Path temporary) throws IOException {
        folder = temporary;
        Files.writeString(folder.resolve("tokens.csv"), TOKENS);
        Files.writeString(folder.resolve("prices.csv"), "asset,price\nETH,3000\nUSDC,1\nDAI,0.5\n");
    }

    private OfferDraft draft(String wants) throws IOException {
        Function<ChainAsset, Set<ChainAsset>> members = member -> IntStream.range(0, minted)
                .mapToObj(id -> member.withTokenId(BigInteger.valueOf(id)))
                .collect(Collectors.toSet());
        return WantRulesFile.read(Files.writeString(folder.resolve("wants.toml"), wants), NETWORK, members, warnings)
                .getFirst()
                .drafter()
                .apply(new WalletPosition(asset -> BigInteger.ONE, List.of(), () -> OfferFill.NONE));
    }

    /** Each want as the whole tokens that pay for all that is given, and its weight. */
    private List<String> wants(String file) throws IOException {
        OfferDraft draft = draft(file);
        OfferLine give = draft.giveLines().getFirst();
        return draft.wantLines().stream()
                .map(line -> NETWORK.catalog()
                                .format(new Amount(
                                        (ChainAsset) line.asset(),
                                        give.max().multiply(give.worth()).divide(line.worth())))
                        + " x" + line.weight())
                .toList();
    }

    private static String rule(String keys) {
        return WANTS.substring(0, WANTS.indexOf("slippage")) + keys;
    }

    @Test
    void aRuleExpandsToWhatMatchesRankedByItsScoreHoweverTheListWasSaved() {
        assertThat(SampleNetwork.savedForms(TOKENS)).allSatisfy(bytes -> {
            Files.write(folder.resolve("tokens.csv"), bytes);
            assertThat(wants(WANTS)).containsExactly("11880 DAI x100", "5940 USDC x10");
        });
        assertThat(warnings.getFirst()).contains("passed over 1 asset", "OTHER");
    }

    @Test
    void aCollectionIsEveryTokenOfItThatMeetsTheOtherConditions() throws IOException {
        assertThat(wants(rule("for = 1\ncollection = 'art'")))
                .containsExactly("1 ART#0 x100", "1 ART#1 x100", "1 ART#2 x100");
        assertThat(wants(rule("for = 1\ncollection = '" + ART.type() + "'\nis.issuer = ['round', 'x']")))
                .containsExactly("1 ART#2 x100");
    }

    @Test
    void tooManyMatchesAreAnErrorUnlessOnlyTheBestAreKept() throws IOException {
        minted = 5000;

        assertThatThrownBy(() -> draft(rule("for = 1\ncollection = 'ART'"))).hasMessageContaining("5000 assets match");
        assertThat(draft(rule("for = 1\ncollection = 'ART'\nbest = 4095")).wantLines())
                .hasSize(4095);
    }

    @Test
    void theBestAreChosenBeforeTheirWeightsAreRounded() throws IOException {
        Files.writeString(folder.resolve("tokens.csv"), "asset,rarity\nART#0,0\nART#1,999\nART#2,1000");

        assertThat(wants(rule("for = 1\ncollection = 'ART'\nscore.rarity = 1\nbest = 1")))
                .containsExactly("1 ART#2 x100");
    }

    @Test
    void anOwnScaleANumberAndANegativeWeightAllOrderAssets() throws IOException {
        assertThat(
                        wants(
                                rule(
                                        "for = 6000\nat-most.yearly_yield = '5%'\nscore.issuer = -1\nbest = 1\n[scales]\nissuer = ['Round', 'Make']")))
                .containsExactly("6000 USDC x100");
    }

    @Test
    void aTokenListGivesTagsAndExtensionsOfListedTokensAlone() throws IOException {
        Files.writeString(
                folder.resolve("list.json"),
                Stream.of(USDC, UNLISTED)
                        .map(asset ->
                                "{\"chainId\": %d, \"address\": \"%s\", \"tags\": [\"audited\"], \"extensions\": {\"age\": 7, \"bridge\": {}}}"
                                        .formatted(asset.chain().number(), asset.contract()))
                        .collect(Collectors.joining(",", "{\"tokens\": [", "]}")));

        assertThat(wants(rule("for = 5\ntagged = 'audited'\nat-least.age = 7").replace("tokens.csv", "list.json")))
                .containsExactly("5 USDC x100");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            at-least        | at-lest            | :9: "at-lest" is an unknown key; did you mean "at-least"?
            rating = "B"    | ratng = "B"        | :9: ratng is in none of the lists; did you mean "rating"?
            rating = "B"    | rating = "Z"       | :9: rating is "Z", which is none of D, C,
            rating = "B"    | issuer = "Make"    | :9: issuer is "Make", which is no plain number
            rating = "B"    | rating = "B-"      | has no price for EURé
            "1%"            | 0.5                | :7: slippage: "0.5" needs a percent sign
            slippage = "1%" | ``                 | :6: give needs one of for
            "2 ETH"         | "2,000 ETH"        | :6: give: 2,000 could be 2000 or 2.000
            name = "savings"| ``                 | :4: name is missing
            version = 1     | ``                 | the file has no version
            [[want]]        | [want]             | :4: want begins each of its entries
            prices = "prices.csv" | ``           | :7: slippage needs prices
            """)
    void aFaultInARuleIsNamed(String good, String bad, String message) {
        assertThatThrownBy(() -> draft(WANTS.replace(good, bad))).hasMessageContaining(message);
    }

    @Test
    void aMisspeltTagMatchesNothingAndSaysSo() throws IOException {
        assertThat(draft(WANTS.replace("\"stablecoin\"", "\"stabelcoin\"")).isEmpty())
                .isTrue();
        assertThat(warnings.getLast()).contains("did you mean \"stablecoin\"?");
    }

    @Test
    void listsThatDisagreeAreAnError() throws IOException {
        Files.writeString(folder.resolve("tokens.csv"), TOKENS + "DAI,,C,,\n");

        assertThatThrownBy(() -> draft(WANTS))
                .hasMessageContainingAll("tokens.csv:8: rating is \"C\"", "tokens.csv:3 says \"B\"");
    }
}
