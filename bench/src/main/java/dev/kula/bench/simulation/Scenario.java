package dev.kula.bench.simulation;

import dev.kula.coordinator.swap.Windows;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.Finality;
import dev.kula.protocol.network.Network;
import dev.kula.protocol.offer.Line;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Proposal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;

/** Who offers what, and the swap that those offers make: a ring, or several cycles through one leader. */
record Scenario(Map<Bytes32, Offer> offers, List<Leg> legs, Bytes32 leader) {
    static final Instant START = Instant.ofEpochSecond(1_800_000_000);
    static final Duration REACTION_TIME = Duration.ofSeconds(30);
    static final Windows WINDOWS = new Windows(Duration.ofSeconds(8), Duration.ofSeconds(20), Duration.ofSeconds(10));
    static final List<Signer> KEYS = IntStream.range(0, 6)
            .mapToObj(seed -> Signer.random(new Random(seed)))
            .toList();
    static final Network NETWORK = new Network(
            Network.VERSION,
            Bytes32.keccak256("simulation"),
            Network.LOCAL_COORDINATOR,
            REACTION_TIME,
            List.of(chain(1), chain(2)),
            List.of());

    private static final BigInteger UNITS_A_CYCLE = BigInteger.TEN;
    /** Each shape is its cycles, as the seats that follow seat 0, the leader. */
    private static final List<List<List<Integer>>> SHAPES = List.of(
            List.of(List.of(1)),
            List.of(List.of(1, 2)),
            List.of(List.of(1, 2, 3)),
            List.of(List.of(1), List.of(2)),
            List.of(List.of(1), List.of(2, 3)),
            List.of(List.of(1, 3), List.of(2, 3)),
            List.of(List.of(1), List.of(1, 2)));

    static Scenario draw(Dice dice) {
        Map<List<Integer>, BigInteger> flows = new LinkedHashMap<>();
        for (List<Integer> followers : dice.pick(SHAPES)) {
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
        List<ChainAsset> assets = IntStream.range(0, seats)
                .mapToObj(seat -> ChainAsset.erc20(dice.pick(NETWORK.chains()).id(), address(10 + seat)))
                .toList();
        boolean ownerSitsTwice = seats == 4 && !flows.containsKey(List.of(1, 3)) && dice.chance(0.3);
        int fills = dice.between(1, 2);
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
        return new Scenario(byId, legs, ids.getFirst());
    }

    /** Every unit is worth 1, and the offer can bear its part of the swap this many times. */
    private static Offer offer(
            int seat, Signer owner, Map<List<Integer>, BigInteger> flows, List<ChainAsset> assets, int fills) {
        BigInteger given = flows.entrySet().stream()
                .filter(flow -> flow.getKey().getFirst() == seat)
                .map(Map.Entry::getValue)
                .reduce(BigInteger.ZERO, BigInteger::add);
        return new Offer(
                NETWORK.market(),
                owner.address(),
                List.of(Line.of(assets.get(seat), given.multiply(BigInteger.valueOf(fills)), BigInteger.ONE)),
                flows.keySet().stream()
                        .filter(flow -> flow.getLast() == seat)
                        .map(flow -> Line.of(assets.get(flow.getFirst()), Line.UNLIMITED, BigInteger.ONE))
                        .toList(),
                BigInteger.ZERO,
                Line.UNLIMITED,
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

    Proposal propose(Instant now, Dice dice) {
        return WINDOWS.ladder(now, REACTION_TIME)
                .propose(
                        NETWORK.market(),
                        Bytes32.random(dice.random()),
                        legs,
                        leader,
                        id -> Objects.requireNonNull(offers.get(id)).owner());
    }

    private static ChainConfig chain(int id) {
        return new ChainConfig(
                new ChainId(id),
                List.of(Network.LOCAL_COORDINATOR),
                address(id),
                Bytes32.keccak256("htlc"),
                0,
                new Finality.Confirmations(SimulatedChain.CONFIRMATIONS),
                Duration.ofSeconds(1),
                1000,
                BigInteger.ZERO,
                BigInteger.valueOf(100_000));
    }

    private static Address address(int number) {
        return Address.parse("0x%040d".formatted(number));
    }
}
