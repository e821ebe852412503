package dev.kula.protocol.swap;

import static dev.kula.protocol.SampleValues.DELTA;
import static dev.kula.protocol.SampleValues.MARKET;
import static dev.kula.protocol.SampleValues.NOW;
import static dev.kula.protocol.SampleValues.id;
import static dev.kula.protocol.SampleValues.key;
import static dev.kula.protocol.SampleValues.n;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.message.MessageToCoordinator;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.Finality;
import dev.kula.protocol.network.JointContract;
import dev.kula.protocol.network.NetworkConfig;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class JointPlannerTest {
    private static final Address CONTRACT = key("contract").address();
    private static final Instant LOCK_BY = NOW.minus(DELTA);
    private static final NetworkConfig NETWORK = new NetworkConfig(
            NetworkConfig.VERSION,
            MARKET,
            NetworkConfig.LOCAL_COORDINATOR,
            DELTA,
            List.of(
                    chain(1).withJoint(new JointContract(CONTRACT, id("code"), 0)),
                    chain(2).withJoint(new JointContract(CONTRACT, id("code"), 0)),
                    chain(3)),
            List.of());
    private static final List<Address> OWNERS = IntStream.range(0, 64)
            .mapToObj(seat -> key("owner " + seat).address())
            .toList();

    private static ChainConfig chain(int number) {
        return new ChainConfig(
                new ChainId(number),
                List.of(URI.create("http://127.0.0.1:1")),
                key("htlc").address(),
                id("code"),
                0,
                new Finality.Confirmations(1),
                Duration.ofSeconds(1),
                100,
                BigInteger.ZERO,
                BigInteger.TEN);
    }

    /** A ring with one character a leg: the number of a token's chain, or E for ether on chain 1. */
    private static Proposal ring(String legs) {
        Map<Bytes32, Address> owners = new HashMap<>();
        List<Leg> parsed = new ArrayList<>();
        for (int seat = 0; seat < legs.length(); seat++) {
            char kind = legs.charAt(seat);
            owners.put(id("offer " + seat), OWNERS.get(seat));
            parsed.add(new Leg(
                    id("offer " + seat),
                    id("offer " + (seat + 1) % legs.length()),
                    kind == 'E'
                            ? ChainAsset.nativeOf(new ChainId(1))
                            : ChainAsset.erc20(new ChainId(kind - '0'), CONTRACT),
                    n(1)));
        }
        return new DeadlineLadder(NOW, DELTA).propose(MARKET, id("salt"), parsed, id("offer 0"), owners::get);
    }

    private static Optional<Proposal> planned(String legs) {
        return JointPlanner.plan(ring(legs), NETWORK, LOCK_BY, leg -> true);
    }

    private static List<List<Integer>> groups(Proposal proposal) {
        return proposal.jointGroups().stream().map(JointLayout.Group::legs).toList();
    }

    private static long deadlines(Proposal proposal) {
        return proposal.seats().stream().map(Seat::deadline).distinct().count();
    }

    @Test
    void aRingOnOneChainIsADirectSwapOfUpTo64Legs() {
        Proposal direct = planned("1".repeat(64)).orElseThrow();

        assertThat(direct.isDirect()).isTrue();
        assertThat(groups(direct)).map(List::size).containsExactly(64);
        assertThat(Plan.locksOf(direct, Bytes32.ZERO))
                .allMatch(leg -> leg.isDirect() && leg.deadline().equals(LOCK_BY));
    }

    @Test
    void eightOverTwoChainsWithTwoCrossingsTakeTwoDeadlines() {
        Proposal swap = planned("11222211").orElseThrow();

        assertThat(groups(swap)).containsExactlyInAnyOrder(List.of(0, 1, 6, 7), List.of(2, 3, 4, 5));
        assertThat(swap.crossingSeats()).containsExactly(2, 6);
        assertThat(swap.leader()).isEqualTo(2);
        assertThat(deadlines(swap)).isEqualTo(2);
    }

    @Test
    void etherAChainWithNoContractAndARefusedTokenKeepLocksOfTheirOwn() {
        assertThat(groups(planned("E111").orElseThrow())).containsExactly(List.of(1, 2, 3));
        assertThat(groups(planned("3311").orElseThrow())).containsExactly(List.of(2, 3));
        Proposal plain = ring("1111");
        assertThat(groups(JointPlanner.plan(
                                plain,
                                NETWORK,
                                LOCK_BY,
                                leg -> !leg.equals(plain.legs().getFirst()))
                        .orElseThrow()))
                .containsExactly(List.of(1, 2, 3));
    }

    @Test
    void aSwapWithNoInnerSeatStaysAsItIs() {
        assertThat(planned("1212")).isEmpty();
        assertThat(planned("333")).isEmpty();
    }

    @Test
    void aSplitSwapWhoseLocksHaveNoLadderStaysAsItIs() {
        // b is inner, and pays both a and c. Their legs then end together, yet c also pays a on another chain.
        ChainAsset near = ChainAsset.erc20(new ChainId(1), CONTRACT);
        ChainAsset far = ChainAsset.erc20(new ChainId(2), CONTRACT);
        List<Leg> legs = List.of(
                new Leg(id("a"), id("b"), near, n(2)),
                new Leg(id("b"), id("a"), near, n(1)),
                new Leg(id("b"), id("c"), near, n(1)),
                new Leg(id("c"), id("a"), far, n(1)));
        Proposal plain = new DeadlineLadder(NOW, DELTA)
                .propose(
                        MARKET,
                        id("salt"),
                        legs,
                        id("a"),
                        offer -> key(offer.toString()).address());

        assertThat(JointPlanner.plan(plain, NETWORK, LOCK_BY, leg -> true)).isEmpty();
    }

    @Test
    void everyRingGetsALayoutThatIsSafeForEachSeat() {
        var random = new Random(1);
        int joint = 0;
        for (int run = 0; run < 120; run++) {
            String kinds =
                    List.of("1111111112", "1122E", "11111111111111111111E").get(run % 3);
            String legs = random.ints(2 + random.nextInt(40), 0, kinds.length())
                    .mapToObj(kind -> kinds.substring(kind, kind + 1))
                    .collect(Collectors.joining());
            Optional<Proposal> planned = planned(legs);
            joint += planned.isPresent() ? 1 : 0;
            planned.ifPresent(JointPlannerTest::assertSafe);
        }
        assertThat(joint).isGreaterThan(100);
    }

    private static void assertSafe(Proposal swap) {
        List<LockTerms> locks = Plan.locksOf(swap, swap.isDirect() ? Bytes32.ZERO : id("hashlock"));
        IntStream.range(0, locks.size()).forEach(seat -> assertSafe(swap, locks, seat));
    }

    private static void assertSafe(Proposal swap, List<LockTerms> locks, int seat) {
        LockTerms out = locks.get(seat);
        LockTerms in = locks.get(Math.floorMod(seat - 1, locks.size()));
        if (swap.isInner(seat)) {
            assertThat(in.id()).isEqualTo(out.id());
        } else {
            assertThat(in.mustWaive()).contains(OWNERS.get(seat));
            assertThat(in.deadline())
                    .isEqualTo(seat == swap.leader() ? NOW : out.deadline().plus(DELTA));
        }
    }

    @Test
    void theLayoutIsSignedAndSurvivesJsonWhileAPlainProposalHasNoTraceOfIt() {
        Proposal plain = ring("1122");
        Proposal swap = planned("1122").orElseThrow();
        Proposal sooner = JointPlanner.plan(plain, NETWORK, LOCK_BY.minusSeconds(1), leg -> true)
                .orElseThrow();

        assertThat(Json.read(Json.write(swap), Proposal.class)).isEqualTo(swap);
        assertThat(List.of(plain.id(), swap.id(), sooner.id())).doesNotHaveDuplicates();
        assertThat(Json.write(plain)).doesNotContain("joint");
    }

    @Test
    void aLayoutThatTheContractCouldNotTakeIsRefused() {
        String json = Json.write(planned("1122").orElseThrow());

        Map.of("\"legs\":[0,2]", "each once", "\"legs\":[0,9]", "each once", "\"legs\":[]", "1 to 16 legs")
                .forEach((forged, cause) -> assertThatThrownBy(
                                () -> Json.read(json.replace("\"legs\":[0,1]", forged), Proposal.class))
                        .hasMessageContaining(cause));
        assertThatThrownBy(() -> Json.read(json.replace("\"innerSeats\":[1,3]", "\"innerSeats\":[0]"), Proposal.class))
                .hasMessageContaining("the leader is a crossing seat");
        assertThatThrownBy(() -> Json.read(json.replace("[0,1]", "[0,3]").replace("[2,3]", "[2,1]"), Proposal.class))
                .hasMessageContaining("tokens of one chain");
    }

    @Test
    void aHelloNamesTheJointContractsAndIsTheReleasedOneWithoutThem() {
        String hello = Json.write(MessageToCoordinator.Hello.of(NETWORK));

        assertThat(Json.read(hello, MessageToCoordinator.class))
                .isEqualTo(new MessageToCoordinator.Hello(List.of(
                        new MessageToCoordinator.ContractOnChain(new ChainId(1), CONTRACT),
                        new MessageToCoordinator.ContractOnChain(new ChainId(2), CONTRACT))));
        assertThat(Json.write(MessageToCoordinator.Hello.of(NETWORK.only(chain(3)))))
                .isEqualTo("{\"type\":\"hello\"}");
    }
}
