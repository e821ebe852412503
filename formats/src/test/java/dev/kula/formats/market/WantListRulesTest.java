package dev.kula.formats.market;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.matching.Leg;
import dev.kula.matching.Matching;
import dev.kula.matching.Options;
import dev.kula.matching.Result;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The options and cash of want lists, judged by the trades that they lead to. */
class WantListRulesTest {
    private static final Options NO_CAP = Options.DEFAULT.withMaxLegs(Options.NO_CAP);

    @TempDir
    Path folder;

    @Test
    void optionsThatOnlyDescribeTheTradeOrItsOutputGetAWarningEach() throws IOException {
        MarketFile file = read("""
                #! REQUIRE-COLONS GEEKLIST=77 CODE-DIGITS=3 CODE-LETTERS=5 YEAR=2019 MONTH=6 SHOW-LOOP-SIZES
                (u) GO : %ANY
                (u) %ANY : CHESS
                (v) CHESS GO
                """);

        assertThat(moves(file, NO_CAP)).containsExactlyInAnyOrder("GO to V", "CHESS to U");
        assertThat(file.warnings())
                .hasSize(6)
                .anyMatch(warning -> warning.endsWith("YEAR only describes the trade; ignored"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /#! LONGEST-LOOP=3                | unknown option
            /#! REQUIRE-OFFICIAL-NAMES/A : B  | needs a block of names
            (u) $5 : A/(u) LIMIT : 50         | :2: a LIMIT on cash is one amount
            (u) $1,500 : A                    | :1: cash: 1,500 could be 1500 or 1.500
            """)
    void whatCouldChangeTheResultIsRefused(String lines, String message) {
        assertThatThrownBy(() -> read(lines.replace('/', '\n'))).hasMessageContaining(message);
    }

    @Test
    void aBidPaysTheAskingPriceOfAnyLowerAsk() throws IOException {
        MarketFile file = read("""
                (u) GO : $12.50
                (v) CHESS : $30
                (w) LUDO : $8
                (x) $15 : GO CHESS
                (x) $15 : LUDO
                (x) LIMIT : $21
                """);

        assertThat(moves(file, Options.DEFAULT))
                .containsExactlyInAnyOrder("GO to X", "$12.50 to U", "LUDO to X", "$8 to W");
        assertThat(file.warnings()).isEmpty();
    }

    @Test
    void cashCanCloseALoopOfItems() throws IOException {
        MarketFile file = read("(u) GO : $10\n(v) CHESS : GO\n(x) $10 : CHESS\n");

        assertThat(moves(file, Options.DEFAULT)).containsExactlyInAnyOrder("GO to V", "CHESS to X", "$10 to U");
    }

    @Test
    void aLimitKeepsTheMostPurchasesThatFitAndClaimsNoOptimum() throws IOException {
        MarketFile file = read("""
                (u) GO : $30
                (v) CHESS : $15
                (w) LUDO : $15
                (x) $30 : GO
                (x) $30 : CHESS
                (x) $20 : LUDO
                """);

        assertThat(moves(file, Options.DEFAULT))
                .containsExactlyInAnyOrder("CHESS to X", "$15 to V", "LUDO to X", "$15 to W");
        assertThat(file.warnings()).singleElement().asString().contains("has no LIMIT, so pays at most $30 in all");
        assertThat(file.withSoundBound(Matching.match(file.market(), NO_CAP)).optimal())
                .isFalse();
    }

    @Test
    void officialNamesAreItemsWhateverTheyLookLike() throws IOException {
        MarketFile file =
                read("!BEGIN-OFFICIAL-NAMES\n$5\nLIMIT\n!END-OFFICIAL-NAMES\n(u) $5 : LIMIT\n(v) LIMIT : $5\n");

        assertThat(moves(file, NO_CAP)).containsExactlyInAnyOrder("$5 to V", "LIMIT to U");
        assertThat(file.isCashBid("$5")).isFalse();
    }

    @Test
    void noResultOverspendsALimit() throws IOException {
        var random = new Random(1);
        int payments = 0;
        for (int trial = 0; trial < 40; trial++) {
            int[] limits = random.ints(4, 10, 60).toArray();
            var text = new StringBuilder();
            for (int item = 0; item < 12; item++) {
                text.append(
                        "(%d) I%d : I%d $%d\n".formatted(item % 4, item, random.nextInt(12), 5 + random.nextInt(25)));
                text.append("(%d) $%d : I%d I%d\n"
                        .formatted(item % 4, 10 + random.nextInt(30), random.nextInt(12), random.nextInt(12)));
            }
            IntStream.range(0, 4).forEach(user -> text.append("(%d) LIMIT : $%d\n".formatted(user, limits[user])));
            MarketFile file = read(text.toString());

            for (Options options : List.of(NO_CAP, Options.DEFAULT.withMaxLegs(3))) {
                int[] left = limits.clone();
                for (Leg leg : legs(file, options)) {
                    int payer = Integer.parseInt(file.market().offer(leg.from()).owner());
                    left[payer] -= file.cashPaid(leg).orElse(BigDecimal.ZERO).intValueExact();
                    payments += file.isCashBid(leg.asset()) ? 1 : 0;
                }
                assertThat(IntStream.of(left)).as(text.toString()).allMatch(money -> money >= 0);
            }
        }
        assertThat(payments).isGreaterThan(200);
    }

    @ParameterizedTest
    @CsvSource({"20, 2", "70, 3", "1000000, 3"})
    void aLoopIsMadeOnlyIfItCostsLessThanLeavingItsItemsHome(long nontradeCost, int trades) throws IOException {
        MarketFile file = read("#! EXPLICIT-PRIORITIES NONTRADE-COST=" + nontradeCost + """

                (u) GO : CHESS=2 LUDO=60
                (v) CHESS : GO=3
                (w) LUDO : CHESS=5
                """);

        Result result = file.withSoundBound(Matching.match(file.market(), Options.DEFAULT));

        assertThat(result.value()).isEqualByComparingTo(BigDecimal.valueOf(trades));
        assertThat(result.optimal()).isTrue();
    }

    /** Each want goes through a dummy half of the time, which must not change its cost. */
    @Test
    void nontradeCostGivesTheCheapestPermutation() throws IOException {
        var random = new Random(2);
        for (int trial = 0; trial < 150; trial++) {
            int size = 3 + random.nextInt(4);
            int home = 1 + random.nextInt(20);
            int[][] costs = new int[size][size];
            var text = new StringBuilder("#! ALLOW-DUMMIES EXPLICIT-PRIORITIES NONTRADE-COST=" + home + "\n");
            for (int item = 0; item < size; item++) {
                var list = new StringBuilder("(U%d) I%d :".formatted(item, item));
                costs[item][item] = home;
                for (int other = 0; other < size; other++) {
                    if (other != item && random.nextBoolean()) {
                        costs[item][other] = 1 + random.nextInt(25);
                        list.append(" %sI%d=%d".formatted(random.nextBoolean() ? "%" : "", other, costs[item][other]));
                        text.append("(U%d) %%I%d : I%d\n".formatted(item, other, other));
                    }
                }
                text.append(list).append('\n');
            }
            MarketFile file = read(text.toString());

            List<Leg> legs = legs(file, NO_CAP);
            long total = legs.stream()
                            .mapToLong(leg -> file.market().want(leg).cost())
                            .sum()
                    + home * (size - legs.stream().filter(leg -> !leg.isRelay()).count());
            assertThat(total).as(text.toString()).isEqualTo(cheapestPermutation(costs, 0, 0));
        }
    }

    private static long cheapestPermutation(int[][] costs, int item, int taken) {
        return item == costs.length
                ? 0
                : IntStream.range(0, costs.length)
                        .filter(other -> costs[item][other] > 0 && (taken & (1 << other)) == 0)
                        .mapToLong(other ->
                                costs[item][other] + cheapestPermutation(costs, item + 1, taken | (1 << other)))
                        .min()
                        .orElse(Integer.MAX_VALUE);
    }

    private static List<String> moves(MarketFile file, Options options) {
        return legs(file, options).stream()
                .filter(leg -> !leg.isRelay())
                .map(leg -> file.cashPaid(leg).map(price -> "$" + price).orElse(leg.asset()) + " to "
                        + file.market().offer(leg.to()).owner())
                .toList();
    }

    private static List<Leg> legs(MarketFile file, Options options) {
        return Matching.match(file.market(), options).swaps().stream()
                .flatMap(swap -> swap.legs().stream())
                .toList();
    }

    private MarketFile read(String text) throws IOException {
        return MarketFile.read(Files.writeString(folder.resolve("wants.txt"), text));
    }
}
