package dev.kula.formats.fuzz;

import dev.kula.formats.BadInputException;
import dev.kula.formats.market.MarketFile;
import dev.kula.formats.network.AssetNameResolver;
import dev.kula.formats.network.NetworkFile;
import dev.kula.formats.prices.PriceHistory;
import dev.kula.formats.text.DecimalParser;
import dev.kula.protocol.asset.Asset;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.asset.RelayAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.json.MalformedJsonException;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundWaiver;
import dev.kula.protocol.message.MessageToAgent;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.message.SignedEnvelope;
import dev.kula.protocol.network.AssetListing;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.Finality;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferCancellation;
import dev.kula.protocol.offer.OfferLine;
import dev.kula.protocol.offer.SignedOffer;
import dev.kula.protocol.swap.DeadlineLadder;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import dev.kula.protocol.swap.ProposalAcceptance;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
public class ParserFuzzTest {
    private static final Path EXAMPLES = Path.of(System.getProperty("kula.root"), "examples");
    private static final Signer KEY = Signer.random(new Random(1));
    private static final Signer OTHER = Signer.random(new Random(2));
    private static final Bytes32 A = Bytes32.keccak256("a");
    private static final Bytes32 B = Bytes32.keccak256("b");
    private static final ChainId CHAIN = new ChainId(1);
    private static final ChainAsset ETH = ChainAsset.nativeOf(CHAIN);
    private static final ChainAsset TOKEN = ChainAsset.erc20(CHAIN, KEY.address());
    public static final NetworkConfig NETWORK = new NetworkConfig(
            1,
            A,
            NetworkConfig.LOCAL_COORDINATOR,
            Duration.ofSeconds(30),
            List.of(new ChainConfig(
                    CHAIN,
                    List.of(URI.create("http://127.0.0.1:1")),
                    KEY.address(),
                    B,
                    0,
                    new Finality.Confirmations(2),
                    Duration.ofSeconds(1),
                    100,
                    BigInteger.ZERO,
                    BigInteger.ONE)),
            List.of(
                    AssetListing.of("ETH", ETH, 18, BigDecimal.TEN),
                    AssetListing.of("USDC", TOKEN, 6, BigDecimal.ONE)));
    private static final Proposal PROPOSAL = new DeadlineLadder(
                    Instant.ofEpochSecond(1_800_000_000), Duration.ofSeconds(30))
            .propose(
                    A,
                    B,
                    List.of(new Leg(A, B, ETH, BigInteger.ONE), new Leg(B, A, TOKEN, BigInteger.TEN)),
                    A,
                    offer -> (offer.equals(A) ? KEY : OTHER).address());
    private static final Plan PLAN = new Plan(
            PROPOSAL,
            List.of(
                    ProposalAcceptance.of(PROPOSAL.id(), 0, A, KEY),
                    ProposalAcceptance.of(PROPOSAL.id(), 1, B, OTHER)));
    private static final List<RefundWaiver> WAIVERS =
            List.of(RefundWaiver.of(PLAN.locks().getFirst(), KEY.address(), OTHER));

    @TempDir
    Path folder;

    @Test
    void offersAndCancellations() throws IOException {
        var offer = new Offer(
                A,
                KEY.address(),
                List.of(OfferLine.of(ETH, BigInteger.TEN, BigInteger.ONE)),
                List.of(
                        OfferLine.of(TOKEN, OfferLine.UNLIMITED, BigInteger.ONE),
                        OfferLine.of(new RelayAsset("%r"), BigInteger.ONE, BigInteger.ONE)),
                BigInteger.ZERO,
                BigInteger.TEN,
                List.of(OTHER.address()),
                0,
                Instant.ofEpochSecond(1_800_000_000),
                Duration.ofSeconds(30),
                Duration.ofHours(1),
                B);
        json(SignedOffer.class, SignedOffer::isAuthentic, offer.signedBy(KEY));
        json(OfferCancellation.class, read -> read.isBy(KEY.address()), OfferCancellation.of(A, KEY));
    }

    @Test
    void envelopesAndMessages() throws IOException {
        var release = new MessageToCoordinator.Release(A, 0, new Secret(B));
        json(
                SignedEnvelope.class,
                read -> List.of(read.isAuthentic(A, B), read.open()),
                SignedEnvelope.seal(release, A, B, 0, KEY));
        json(
                MessageToCoordinator.class,
                Json::write,
                release,
                new MessageToCoordinator.Hello(),
                new MessageToCoordinator.Decline(A, 0, "no"),
                new MessageToCoordinator.Accept(PLAN.acceptances().getFirst()),
                new MessageToCoordinator.GiveUp(A, 1, WAIVERS));
        json(
                MessageToAgent.class,
                ParserFuzzTest::use,
                new MessageToAgent.Challenge(A),
                new MessageToAgent.Propose(PROPOSAL),
                new MessageToAgent.Planned(PLAN),
                new MessageToAgent.Abort(A, "late", PLAN),
                new MessageToAgent.Secrets(A, List.of(new Secret(B))),
                new MessageToAgent.Waivers(A, WAIVERS));
    }

    private static Object use(MessageToAgent message) {
        return switch (message) {
            case MessageToAgent.Planned(Plan plan) ->
                List.of(plan.id(), plan.locks().stream().map(LockTerms::id).toList());
            case MessageToAgent.AboutSwap about -> about.swap();
            default -> message;
        };
    }

    /** What is read must also bear the first thing that its reader does with it. */
    private static <T> void json(Class<T> type, Function<T, Object> use, Object... samples) throws IOException {
        Fuzzer.run(
                1500,
                MalformedJsonException.class,
                text -> use.apply(Json.read(text, type)),
                Stream.of(samples).map(Json::write).toArray(String[]::new));
    }

    @Test
    void assetsAddressesAndNumbers() throws IOException {
        Fuzzer.run(
                3000,
                IllegalArgumentException.class,
                Asset::parse,
                ETH.toString(),
                TOKEN.toString(),
                "eip155:1/erc721:" + KEY.address() + "/7",
                "eip155:1/erc1155:" + KEY.address() + "/7",
                "%r");
        Fuzzer.run(
                3000,
                IllegalArgumentException.class,
                Address::parse,
                KEY.address().toString(),
                KEY.address().toString().toLowerCase(Locale.ROOT));
        Fuzzer.run(
                3000, IllegalArgumentException.class, DecimalParser::parse, "1.5", "4,500.25", "1 000,5", "2e18", ".5");
    }

    @Test
    void marketFiles() throws IOException {
        Fuzzer.run(
                1500,
                BadInputException.class,
                text -> MarketFile.read(file("market.json", text)),
                Files.readString(EXAMPLES.resolve("art-for-ether.json")),
                """
                {"assets": {"X": {"decimals": 2, "price": 1.5}, "Y": {"kind": "erc1155", "chain": 5}},
                 "offers": [{"id": "a", "owner": "A", "priority": 1, "minWorth": 1, "maxWorth": "90", "counterparties": ["B"],
                   "give": [{"asset": "X", "min": 1, "max": "10", "worth": 2}], "want": [{"asset": "Y", "max": 3, "worth": "4", "weight": 2}]},
                  {"id": "b", "owner": "B", "give": [{"asset": "Y", "max": 3}], "want": [{"asset": "X"}]}]}
                """);
    }

    @Test
    void wantsFiles() throws IOException {
        Fuzzer.run(
                1500,
                BadInputException.class,
                text -> MarketFile.read(file("wants.txt", text)),
                Files.readString(EXAMPLES.resolve("board-games.txt")),
                """
                #! ALLOW-DUMMIES REQUIRE-COLONS LINEAR-PRIORITIES SMALL-STEP=2 BIG-STEP=9 NONTRADE-COST=10
                !BEGIN-OFFICIAL-NAMES
                A first
                B second
                !END-OFFICIAL-NAMES
                (ann) A : %D ; B
                (ann) %D : B
                (bob) B : A $5
                (cat) $7 : B
                (cat) $9 : B A
                (cat) LIMIT : $8
                """);
    }

    @Test
    void priceHistories() throws IOException {
        var names = new AssetNameResolver(NETWORK);
        Instant now = Instant.parse("2026-02-01T00:00:00Z");
        Fuzzer.run(
                600,
                BadInputException.class,
                text -> {
                    var source = new PriceHistory.Source(file("eth.csv", text), null);
                    PriceHistory history = PriceHistory.read(List.of(source), names, now, new ArrayList<>());
                    return List.of(history.forecast(), history.latest(names.catalog(), Duration.ofDays(1), now));
                },
                "Price,Close,Close\nTicker,ETH-USD,USDC-USD\nDate,,\n2026-01-01,5,1\n2026-01-02,6,1\n2026-01-03,7,1\n",
                "date;time;symbol;close\n20260101;000000;ETHUSD;5,5\n20260102;000000;ETHUSD;6\n20260103;000000;ETHUSD;7\n",
                "1767225600,5,7,4,6,1\n1767312000,6,7,4,5,1\n1767398400,5,7,4,7,1\n");
    }

    @Test
    void networkFiles() throws IOException {
        Fuzzer.run(
                1500,
                BadInputException.class,
                text -> NetworkFile.read(file("network.json", text)).catalog(),
                Json.writeIndented(NETWORK));
    }

    private Path file(String name, String text) throws IOException {
        return Files.write(folder.resolve(name), text.getBytes(StandardCharsets.UTF_8));
    }
}
