package dev.kula.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.agent.seat.ProposalChecks;
import dev.kula.agent.seat.SeatSafetyRules;
import dev.kula.agent.seat.SeatState;
import dev.kula.agent.seat.WalletHistory;
import dev.kula.devnet.Devnet;
import dev.kula.matching.Asset;
import dev.kula.matching.Give;
import dev.kula.matching.Market;
import dev.kula.matching.Matching;
import dev.kula.matching.Offer;
import dev.kula.matching.Options;
import dev.kula.matching.Result;
import dev.kula.matching.Swap;
import dev.kula.matching.Want;
import dev.kula.protocol.Verdict;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.Finality;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.swap.DeadlineLadder;
import dev.kula.protocol.swap.GasBudget;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Proposal;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Whatever matching returns, the agents must take: its checker and theirs share no code, and must not disagree. */
class AgentsAcceptResultsTest {
    private static final List<String> OWNERS = List.of("A", "B", "C", "D", "E");
    private static final Map<String, Signer> WALLETS = OWNERS.stream()
            .collect(Collectors.toMap(owner -> owner, owner -> Signer.random(new Random(owner.hashCode()))));
    private static final NetworkConfig NETWORK = new NetworkConfig(
            NetworkConfig.VERSION,
            Bytes32.keccak256("market"),
            NetworkConfig.LOCAL_COORDINATOR,
            Duration.ofSeconds(30),
            List.of(new ChainConfig(
                    Devnet.FIRST,
                    List.of(NetworkConfig.LOCAL_COORDINATOR),
                    token(99).contract(),
                    Bytes32.keccak256(""),
                    0,
                    new Finality.Finalized(),
                    Duration.ofSeconds(1),
                    100,
                    BigInteger.ZERO,
                    BigInteger.ONE)),
            List.of());

    @Test
    void noSeatRefusesAnySwapOfAnyResult() {
        Random random = new Random(4);
        int swaps = 0;
        for (int trial = 0; trial < 250; trial++) {
            Market market = randomMarket(random);
            Result result = Matching.match(market, Options.DEFAULT.withMaxLegs(2 + random.nextInt(7)));
            assertThat(refusals(market, result.swaps())).as("trial %d", trial).isEmpty();
            swaps += result.swaps().size();
        }
        assertThat(swaps).isGreaterThan(200);
    }

    private static List<Verdict> refusals(Market market, List<Swap> swaps) {
        Map<String, ChainAsset> tokens = new HashMap<>();
        market.assets().forEach(asset -> tokens.put(asset.name(), token(tokens.size())));
        var translator =
                new MarketToProtocolOfferConverter(new DeployedMarket(NETWORK, tokens, WALLETS, WALLETS.get("A")));
        var history = new Remembered(new HashMap<>(), new ArrayList<>());
        Map<String, Bytes32> ids = new HashMap<>();
        market.offers()
                .forEach(offer -> translator.translate(offer).ifPresent(signed -> {
                    ids.put(offer.id(), signed.id());
                    history.offers.put(signed.id(), signed);
                }));
        Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        List<Verdict> verdicts = new ArrayList<>();
        for (Swap swap : swaps) {
            var legs = swap.legs().stream()
                    .map(leg -> new Leg(ids.get(leg.from()), ids.get(leg.to()), tokens.get(leg.asset()), leg.amount()))
                    .toList();
            Proposal proposal = new DeadlineLadder(now.plusSeconds(100), NETWORK.reactionTime())
                    .propose(
                            NETWORK.market(),
                            Bytes32.keccak256("" + verdicts.size()),
                            legs,
                            ids.get(swap.leader()),
                            id -> history.offers.get(id).owner());
            for (int seat = 0; seat < proposal.seats().size(); seat++) {
                verdicts.add(new ProposalChecks(NETWORK, history, new SeatSafetyRules())
                        .proposal(proposal, seat, now, other -> false));
                history.seats.add(new SeatState.Closed(proposal, seat, SeatState.Outcome.SETTLED));
            }
        }
        return verdicts.stream().filter(verdict -> !verdict.passed()).toList();
    }

    private static Market randomMarket(Random random) {
        int bits = List.of(4, 40, 128, 255).get(random.nextInt(4));
        List<Asset> assets = IntStream.range(0, 4)
                .mapToObj(i -> new Asset(
                        "T" + i,
                        random.nextInt(19),
                        random.nextBoolean() ? null : BigDecimal.valueOf(1 + random.nextInt(5000), 2)))
                .collect(Collectors.toCollection(ArrayList::new));
        List<Offer> offers = new ArrayList<>();
        for (int i = 0; i < 7; i++) {
            Collections.shuffle(assets, random);
            int sides = 1 + random.nextInt(2);
            List<Give> gives = new ArrayList<>();
            List<Want> wants = new ArrayList<>();
            for (int line = 0; line < sides + 1 + random.nextInt(2); line++) {
                Asset asset = assets.get(line);
                BigInteger max = new BigInteger(bits, random).add(BigInteger.ONE);
                BigInteger min = random.nextInt(5) == 0 ? max.shiftRight(random.nextInt(3)) : BigInteger.ZERO;
                BigDecimal worth = asset.unitPrice()
                        .multiply(BigDecimal.valueOf(900 + random.nextInt(200) + (line < sides ? 0 : 60), 3));
                if (line < sides) {
                    gives.add(new Give(asset.name(), min, max, worth));
                } else {
                    wants.add(new Want(
                            asset.name(),
                            min,
                            random.nextBoolean() ? null : max,
                            worth,
                            BigDecimal.valueOf(1 + random.nextInt(3)),
                            0));
                }
            }
            BigDecimal whole = gives.getFirst()
                    .worth()
                    .multiply(new BigDecimal(gives.getFirst().max()));
            boolean bounded = bits < 255 && random.nextInt(3) == 0;
            offers.add(new Offer(
                    "o" + i,
                    OWNERS.get(random.nextInt(OWNERS.size())),
                    gives,
                    wants,
                    bounded ? whole.multiply(new BigDecimal("0.77")) : null,
                    bounded && random.nextBoolean() ? whole.multiply(new BigDecimal("0.3")) : BigDecimal.ZERO,
                    random.nextInt(4) == 0 ? Set.copyOf(OWNERS.subList(0, 4)) : null,
                    0));
        }
        return new Market(assets, offers);
    }

    private static ChainAsset token(int number) {
        return ChainAsset.erc20(Devnet.FIRST, Address.parse("0x%040x".formatted(number + 1)));
    }

    private record Remembered(Map<Bytes32, dev.kula.protocol.offer.Offer> offers, List<SeatState> seats)
            implements WalletHistory {
        @Override
        public Optional<dev.kula.protocol.offer.Offer> liveOffer(Bytes32 id) {
            return Optional.ofNullable(offers.get(id));
        }

        @Override
        public Optional<dev.kula.protocol.offer.Offer> signedOffer(Bytes32 id) {
            return liveOffer(id);
        }

        @Override
        public int seatsWithNoPlan(Bytes32 offer, Instant since) {
            return 0;
        }

        @Override
        public List<SeatState> seatsOf(Bytes32 offer) {
            return seats.stream()
                    .filter(seat ->
                            seat.proposal().seats().get(seat.seat()).offers().contains(offer))
                    .toList();
        }

        @Override
        public int seatsGivenUp(Bytes32 offer, Instant since) {
            return 0;
        }

        @Override
        public GasBudget.Usage jointLockGas(Bytes32 offer) {
            return GasBudget.Usage.NONE;
        }

        @Override
        public boolean hasHashOutside(Bytes32 swap, Bytes32 hash) {
            return false;
        }

        @Override
        public boolean hasHashlockOutside(Bytes32 swap, Bytes32 hashlock) {
            return false;
        }
    }
}
