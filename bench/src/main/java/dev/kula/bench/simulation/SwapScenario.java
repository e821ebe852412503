package dev.kula.bench.simulation;

import dev.kula.chain.queue.GasFees;
import dev.kula.chain.queue.MinimumGasLimits;
import dev.kula.chain.queue.RollupDataFee;
import dev.kula.coordinator.swap.StepTimeouts;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.network.AssetListing;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.Finality;
import dev.kula.protocol.network.JointContract;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferLine;
import dev.kula.protocol.swap.JointPlanner;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Proposal;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Who offers what, and the swap that those offers make: a ring, or several cycles through one leader.
 *
 * @param standingApprovals the tokens that their owners approved to the JointHtlc once and for all
 * @param target an owner that is always honest, and that the hazards are applied to
 */
record SwapScenario(
        NetworkConfig network,
        Map<Bytes32, Offer> offers,
        List<Leg> legs,
        Bytes32 leader,
        Set<ChainState.Holding> standingApprovals,
        Set<SimulationHazard> hazards,
        Address target) {
    static final Instant START = Instant.ofEpochSecond(1_800_000_000);
    static final Duration REACTION_TIME = Duration.ofSeconds(30);
    static final StepTimeouts WINDOWS =
            new StepTimeouts(Duration.ofSeconds(8), Duration.ofSeconds(20), Duration.ofSeconds(10));
    static final List<Signer> KEYS = IntStream.range(0, 6)
            .mapToObj(seed -> Signer.random(new Random(seed)))
            .toList();
    static final Signer WATCHTOWER = KEYS.get(4);
    static final Signer RELAYER = KEYS.get(5);
    static final NetworkConfig NETWORK = network("simulation", false);
    static final NetworkConfig JOINT_NETWORK = network("simulation", true);

    /** Large enough that a leg is worth far more than its gas. */
    private static final BigInteger UNITS_A_CYCLE = BigInteger.TEN.pow(12);

    private static final int MOST_SEATS = 4;
    static final List<Address> WITH_PERMITS = IntStream.range(MOST_SEATS, 2 * MOST_SEATS)
            .mapToObj(number -> token(new ChainId(1), number).contract())
            .toList();
    private static final List<List<Integer>> RING_OF_FOUR = List.of(List.of(1, 2, 3));
    /** Each shape is a list of cycles. A cycle lists the seats that follow seat 0, the leader. */
    private static final List<List<List<Integer>>> SHAPES = List.of(
            List.of(List.of(1)),
            List.of(List.of(1, 2)),
            RING_OF_FOUR,
            List.of(List.of(1), List.of(2)),
            List.of(List.of(1), List.of(2, 3)),
            List.of(List.of(1, 3), List.of(2, 3)),
            List.of(List.of(1), List.of(1, 2)));

    static SwapScenario draw(SeededRandom random, boolean isJoint) {
        Set<SimulationHazard> hazards = SimulationHazard.draw(random, isJoint);
        boolean isForged = hazards.contains(SimulationHazard.FORGED_LAYOUT);
        Map<List<Integer>, BigInteger> flows = new LinkedHashMap<>();
        for (List<Integer> followers :
                isJoint && random.chance(isForged ? 0.5 : 0.3) ? RING_OF_FOUR : random.pick(SHAPES)) {
            for (int step = 0; step <= followers.size(); step++) {
                flows.merge(
                        List.of(
                                step == 0 ? 0 : followers.get(step - 1),
                                step == followers.size() ? 0 : followers.get(step)),
                        UNITS_A_CYCLE,
                        BigInteger::add);
            }
        }
        int seats = flows.keySet().stream().mapToInt(List::getFirst).max().orElseThrow() + 1;
        int target = random.between(0, seats - 1);
        List<ChainAsset> assets =
                isJoint ? drawAssetsToJoin(seats, isForged, random) : drawAssets(seats, target, hazards, random);
        boolean ownerSitsTwice = seats == 4 && !flows.containsKey(List.of(1, 3)) && random.chance(isJoint ? 0.5 : 0.3);
        int fills = random.between(1, 2);
        List<Offer> offers = IntStream.range(0, seats)
                .mapToObj(seat -> offer(seat, KEYS.get(ownerSitsTwice && seat == 3 ? 1 : seat), flows, assets, fills))
                .toList();
        List<Bytes32> ids = offers.stream().map(Offer::id).toList();
        Map<Bytes32, Offer> byId = new LinkedHashMap<>();
        IntStream.range(0, seats).forEach(seat -> byId.put(ids.get(seat), offers.get(seat)));
        List<Leg> legs = flows.entrySet().stream()
                .map(flow -> new Leg(
                        ids.get(flow.getKey().getFirst()),
                        ids.get(flow.getKey().getLast()),
                        assets.get(flow.getKey().getFirst()),
                        flow.getValue()))
                .toList();
        Set<ChainState.Holding> approved = IntStream.range(0, seats)
                .filter(seat -> isJoint
                        && random.chance(
                                assets.get(seat).kind() == AssetKind.ERC1155
                                                || hazards.contains(SimulationHazard.PROPOSED_AGAIN)
                                        ? 0.6
                                        : 0.25))
                .mapToObj(seat -> new ChainState.Holding(offers.get(seat).owner(), assets.get(seat)))
                .collect(Collectors.toSet());
        return new SwapScenario(
                isJoint ? JOINT_NETWORK : NETWORK,
                byId,
                legs,
                ids.getFirst(),
                approved,
                hazards,
                offers.get(ownerSitsTwice && isJoint ? 1 : target).owner());
    }

    /** Draws tokens with and without permits, and now and then a coin or an ERC-1155. Neighbours often share a chain. */
    private static List<ChainAsset> drawAssetsToJoin(int seats, boolean isForged, SeededRandom random) {
        // The seats from this one on give on the second chain; if it is negative, each draws its chain. A forger has
        // the most layouts to choose from on one chain.
        int crossing = isForged && random.chance(0.4)
                ? seats
                : random.pick(List.of(-1, -1, seats / 2, random.between(1, seats), seats));
        int givesCoin = random.chance(0.25) ? random.between(0, seats - 1) : -1;
        List<ChainAsset> assets = new ArrayList<>();
        for (int seat = 0; seat < seats; seat++) {
            ChainId chain = NETWORK.chains()
                    .get(crossing < 0 ? random.between(0, 1) : seat < crossing ? 0 : 1)
                    .id();
            if (seat == givesCoin) {
                assets.add(ChainAsset.nativeOf(chain));
            } else if (random.chance(0.08)) {
                assets.add(new ChainAsset(chain, AssetKind.ERC1155, address(20), BigInteger.valueOf(seat)));
            } else {
                assets.add(token(chain, random.chance(0.5) ? seat : MOST_SEATS + seat));
            }
        }
        return assets;
    }

    static boolean takesPermits(ChainAsset asset) {
        return WITH_PERMITS.contains(asset.contract());
    }

    /** Every account starts rich in every asset, except that the target may have little gas or none. */
    ChainState genesis(ChainConfig chain, SeededRandom random) {
        ChainState state = ChainState.EMPTY;
        for (ChainState.Holding approved : standingApprovals) {
            state = state.withAllowance(approved.owner(), approved.asset(), TokenModel.STANDING);
        }
        ChainAsset coin = ChainAsset.nativeOf(chain.id());
        if (has(SimulationHazard.NO_GAS)) {
            return state.withBalance(target, coin, BigInteger.ZERO);
        }
        // Two agents with one key know nothing of each other's claims, so such a wallet must hold gas to spare.
        return has(SimulationHazard.SHORT_OF_GAS) && !has(SimulationHazard.TWO_MARKETS)
                ? state.withBalance(target, coin, scarceCoins(chain, random))
                : state;
    }

    /** Draws listed tokens, except that the target may give the coin that also pays its gas, or an unlisted token. */
    private static List<ChainAsset> drawAssets(
            int seats, int target, Set<SimulationHazard> hazards, SeededRandom random) {
        boolean isShortOfGas = hazards.contains(SimulationHazard.SHORT_OF_GAS);
        List<ChainConfig> chains =
                isShortOfGas && random.chance(0.5) ? NETWORK.chains().subList(0, 1) : NETWORK.chains();
        List<ChainAsset> assets = new ArrayList<>();
        for (int seat = 0; seat < seats; seat++) {
            ChainId chain = random.pick(chains).id();
            if (seat == target && random.chance(isShortOfGas ? 0.6 : 0.1)) {
                assets.add(ChainAsset.nativeOf(chain));
            } else if (seat == target && random.chance(0.5)) {
                assets.add(new ChainAsset(chain, AssetKind.ERC1155, address(20), BigInteger.ONE));
            } else {
                assets.add(token(chain, seat));
            }
        }
        return assets;
    }

    /** The same offers and legs in another market on the same contracts. */
    SwapScenario inSecondMarket() {
        NetworkConfig second = network("second market", isJoint());
        Map<Bytes32, Offer> moved = new LinkedHashMap<>();
        Map<Bytes32, Bytes32> ids = new HashMap<>();
        offers.forEach((id, offer) -> {
            Offer copy = offer(second, offer.owner(), offer.give(), offer.want());
            ids.put(id, copy.id());
            moved.put(copy.id(), copy);
        });
        UnaryOperator<Bytes32> idOf = id -> Objects.requireNonNull(ids.get(id));
        List<Leg> movedLegs = legs.stream()
                .map(leg -> new Leg(idOf.apply(leg.from()), idOf.apply(leg.to()), leg.asset(), leg.amount()))
                .toList();
        return new SwapScenario(second, moved, movedLegs, idOf.apply(leader), standingApprovals, hazards, target);
    }

    boolean has(SimulationHazard hazard) {
        return hazards.contains(hazard);
    }

    boolean isJoint() {
        return has(SimulationHazard.JOINT_LOCKS);
    }

    Address ownerOf(Bytes32 offer) {
        return Objects.requireNonNull(offers.get(offer)).owner();
    }

    /**
     * The target's balance of a chain's coin when it is short of gas. It is either little more than one swap needs, or
     * the coin for two swaps plus little more than the gas for their locks.
     */
    private BigInteger scarceCoins(ChainConfig chain, SeededRandom random) {
        List<Leg> here = legs.stream()
                .filter(leg -> ((ChainAsset) leg.asset()).chain().equals(chain.id()))
                .toList();
        List<Leg> outgoing =
                here.stream().filter(leg -> ownerOf(leg.from()).equals(target)).toList();
        int incoming = (int)
                here.stream().filter(leg -> ownerOf(leg.to()).equals(target)).count();
        BigInteger given = outgoing.stream()
                .filter(leg -> ((ChainAsset) leg.asset()).kind() == AssetKind.NATIVE)
                .map(Leg::amount)
                .reduce(BigInteger.ZERO, BigInteger::add);
        GasFees usual = GasFees.quote(SimulatedChain.USUAL_BASE_FEE, SimulatedChain.USUAL_TIP);
        if (given.signum() > 0 && random.chance(0.5)) {
            long lockGas = outgoing.size() * (long) random.between(300_000, 600_000);
            return given.shiftLeft(1).add(usual.max().shiftRight(1).multiply(BigInteger.valueOf(lockGas)));
        }
        BigInteger gas = MinimumGasLimits.costToSettle(outgoing.size(), incoming, usual, chain, RollupDataFee.NONE);
        return given.add(
                gas.multiply(BigInteger.valueOf(random.between(100, 150))).divide(BigInteger.valueOf(100)));
    }

    /** An offer in which every unit is worth 1, and whose maximum covers its part of the swap {@code fills} times. */
    private static Offer offer(
            int seat, Signer owner, Map<List<Integer>, BigInteger> flows, List<ChainAsset> assets, int fills) {
        BigInteger given = flows.entrySet().stream()
                .filter(flow -> flow.getKey().getFirst() == seat)
                .map(Map.Entry::getValue)
                .reduce(BigInteger.ZERO, BigInteger::add);
        return offer(
                NETWORK,
                owner.address(),
                List.of(OfferLine.of(assets.get(seat), given.multiply(BigInteger.valueOf(fills)), BigInteger.ONE)),
                flows.keySet().stream()
                        .filter(flow -> flow.getLast() == seat)
                        .map(flow -> OfferLine.of(assets.get(flow.getFirst()), OfferLine.UNLIMITED, BigInteger.ONE))
                        .toList());
    }

    private static Offer offer(NetworkConfig network, Address owner, List<OfferLine> give, List<OfferLine> want) {
        return new Offer(
                network.market(),
                owner,
                give,
                want,
                BigInteger.ZERO,
                OfferLine.UNLIMITED,
                List.of(),
                0,
                START.plusSeconds(3600),
                REACTION_TIME,
                Duration.ofSeconds(200),
                NETWORK.market());
    }

    static Signer keyOf(Address owner) {
        return KEYS.stream()
                .filter(key -> key.address().equals(owner))
                .findFirst()
                .orElseThrow();
    }

    List<Address> owners() {
        return offers.values().stream().map(Offer::owner).distinct().toList();
    }

    Map<Bytes32, Offer> offersOf(Address owner) {
        Map<Bytes32, Offer> own = new LinkedHashMap<>(offers);
        own.values().removeIf(offer -> !offer.owner().equals(owner));
        return own;
    }

    /** The proposal that an honest coordinator makes. */
    Proposal propose(Instant now, SeededRandom random) {
        Proposal plain = proposePlain(now, random);
        return isJoint()
                ? JointPlanner.plan(plain, network, WINDOWS.lockBy(plain, now), this::mayJoin)
                        .orElse(plain)
                : plain;
    }

    private boolean mayJoin(Leg leg) {
        ChainAsset asset = (ChainAsset) leg.asset();
        return asset.kind() != AssetKind.ERC1155
                || standingApprovals.contains(new ChainState.Holding(ownerOf(leg.from()), asset));
    }

    Proposal proposePlain(Instant now, SeededRandom random) {
        return WINDOWS.ladder(now, REACTION_TIME)
                .propose(network.market(), Bytes32.random(random.generator()), legs, leader, this::ownerOf);
    }

    /** Every listed asset has a price of 1 for each base unit. */
    private static NetworkConfig network(String market, boolean isJoint) {
        List<ChainConfig> chains = IntStream.of(1, 2)
                .mapToObj(id -> chain(id)
                        .withJoint(isJoint ? new JointContract(address(2 + id), Bytes32.keccak256("joint"), 0) : null))
                .toList();
        List<AssetListing> listings = chains.stream()
                .flatMap(chain -> Stream.concat(
                        Stream.of(ChainAsset.nativeOf(chain.id())),
                        IntStream.range(0, 2 * MOST_SEATS).mapToObj(number -> token(chain.id(), number))))
                .map(asset -> AssetListing.of(asset.toString(), asset, 0, BigDecimal.ONE))
                .toList();
        return new NetworkConfig(
                NetworkConfig.VERSION,
                Bytes32.keccak256(market),
                NetworkConfig.LOCAL_COORDINATOR,
                REACTION_TIME,
                chains,
                listings);
    }

    private static ChainAsset token(ChainId chain, int number) {
        return ChainAsset.erc20(chain, address(10 + number));
    }

    private static ChainConfig chain(int id) {
        return new ChainConfig(
                new ChainId(id),
                List.of(NetworkConfig.LOCAL_COORDINATOR),
                address(id),
                Bytes32.keccak256("htlc"),
                0,
                new Finality.Confirmations(SimulatedChain.CONFIRMATIONS),
                Duration.ofSeconds(1),
                1000,
                BigInteger.ZERO,
                BigInteger.valueOf(100_000));
    }

    static Address address(int number) {
        return Address.parse("0x%040d".formatted(number));
    }
}
