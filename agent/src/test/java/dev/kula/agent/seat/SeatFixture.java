package dev.kula.agent.seat;

import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.lock.LockReading;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.Finality;
import dev.kula.protocol.network.JointContract;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.offer.Offer;
import dev.kula.protocol.offer.OfferLine;
import dev.kula.protocol.swap.DeadlineLadder;
import dev.kula.protocol.swap.JointPlanner;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import dev.kula.protocol.swap.ProposalAcceptance;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A ring A -> B -> C -> A, led by A, and the means to show one of its seats whatever a test likes. */
public final class SeatFixture {
    public static final Instant NOW = Instant.ofEpochSecond(1_800_000_000);
    public static final Duration DELTA = Duration.ofSeconds(30);
    public static final Instant FIRST_DEADLINE = NOW.plusSeconds(100);
    public static final Instant LOCK_BY = NOW.plusSeconds(40);
    public static final ChainId CHAIN = new ChainId(31337);
    public static final Address JOINT_CONTRACT = address(8);
    public static final NetworkConfig NETWORK = new NetworkConfig(
            NetworkConfig.VERSION,
            Bytes32.keccak256("market"),
            NetworkConfig.LOCAL_COORDINATOR,
            DELTA,
            List.of(new ChainConfig(
                            CHAIN,
                            List.of(URI.create("http://127.0.0.1:1")),
                            address(9),
                            Bytes32.keccak256(""),
                            0,
                            new Finality.Confirmations(2),
                            Duration.ofSeconds(1),
                            100,
                            BigInteger.ZERO,
                            BigInteger.TEN)
                    .withJoint(new JointContract(JOINT_CONTRACT, Bytes32.ZERO, 0))),
            List.of());
    public static final int A = 0;
    public static final int B = 1;
    public static final int C = 2;
    public static final List<Signer> KEYS = IntStream.range(0, 3)
            .mapToObj(seed -> Signer.random(new Random(seed)))
            .toList();
    public static final List<Offer> OFFERS =
            IntStream.range(0, 3).mapToObj(seat -> offer(seat, List.of())).toList();

    public final Proposal proposal;
    public final List<Secret> secrets;
    public final Plan plan;

    public SeatFixture(String salt) {
        this(salt, 2);
    }

    /** Each seat is paid in two legs, so that "every incoming leg" means something. */
    public SeatFixture(String salt, long amountALeg) {
        this(salt, amountALeg, UnaryOperator.identity());
    }

    /** A ring in which the legs that pass the test share joint locks. */
    public static SeatFixture joint(Predicate<Leg> mayJoin) {
        return new SeatFixture(
                "joint",
                2,
                plain -> JointPlanner.plan(plain, NETWORK, LOCK_BY, mayJoin).orElseThrow());
    }

    private SeatFixture(String salt, long amountALeg, UnaryOperator<Proposal> change) {
        List<Leg> legs = IntStream.range(0, 6)
                .mapToObj(leg -> new Leg(
                        OFFERS.get(leg / 2).id(),
                        OFFERS.get((leg / 2 + 1) % 3).id(),
                        token(leg / 2),
                        BigInteger.valueOf(amountALeg)))
                .toList();
        Map<Bytes32, Address> owners = OFFERS.stream().collect(Collectors.toMap(Offer::id, Offer::owner));
        this.proposal = change.apply(new DeadlineLadder(FIRST_DEADLINE, DELTA)
                .propose(
                        NETWORK.market(),
                        Bytes32.keccak256(salt),
                        legs,
                        OFFERS.get(A).id(),
                        owners::get));
        this.secrets = IntStream.range(0, 3)
                .mapToObj(seat -> new Secret(Bytes32.keccak256(salt + seat)))
                .toList();
        this.plan = planWith(secrets);
    }

    public Plan planWith(List<Secret> chosen) {
        return new Plan(
                proposal,
                IntStream.range(0, 3)
                        .mapToObj(seat -> ProposalAcceptance.of(
                                proposal.id(), seat, chosen.get(seat).hash(), KEYS.get(seat)))
                        .toList());
    }

    public SeatState.Accepted accepted(int seat) {
        return new SeatState.Accepted(proposal, seat, secrets.get(seat));
    }

    /** A seat for which the coordinator has done its part: it has said all are locked, and told the leader the secrets. */
    public SeatState.Locking locking(int seat) {
        return new SeatState.Locking(
                plan, seat, secrets.get(seat), true, seat == A ? secrets.subList(1, 3) : List.of());
    }

    public SeatState.Released released(int seat, List<Secret> others) {
        return new SeatState.Released(plan, seat, secrets.get(seat), others, NOW, HeldWaivers.NONE);
    }

    /** Every lock finally in one state, at a time. */
    Scene all(LockState state, Instant time) {
        return new Scene(time, Map.of(), facts(plan.id(), true)).with(plan.locks(), state, state);
    }

    /** Every lock labelled for one swap. */
    ReleasePreconditions facts(Bytes32 label, boolean canPayForClaim) {
        return new ReleasePreconditions(
                plan.locks().stream().collect(Collectors.toMap(LockTerms::id, lock -> label, (one, same) -> one)),
                canPayForClaim);
    }

    record Scene(Instant time, Map<Bytes32, LockReading> readings, ReleasePreconditions facts) {
        Scene with(ReleasePreconditions other) {
            return new Scene(time, readings, other);
        }

        Scene with(List<LockTerms> locks, LockState latest, LockState finalState) {
            Map<Bytes32, LockReading> next = new HashMap<>(readings);
            locks.forEach(lock -> next.put(lock.id(), new LockReading(latest, time, finalState, time.minusSeconds(1))));
            return new Scene(time, next, facts);
        }

        SeatEvent.Observed observed() {
            return new SeatEvent.Observed(new LockReadings(readings), facts, time);
        }
    }

    static SeatTransition step(SeatState seat, SeatEvent event) {
        return new SeatStateMachine(new SeatSafetyRules(), NETWORK, NOW).step(seat, event, false);
    }

    static SeatTransition stepAfterRestart(SeatState seat, SeatEvent event) {
        return new SeatStateMachine(new SeatSafetyRules(), NETWORK, NOW).step(seat, event, true);
    }

    static SeatTransition step(SeatState seat, Scene scene) {
        return step(seat, scene.observed());
    }

    static Offer offer(int seat, List<Address> counterparties) {
        return new Offer(
                NETWORK.market(),
                KEYS.get(seat).address(),
                List.of(OfferLine.of(token(seat), BigInteger.TEN, BigInteger.ONE)),
                List.of(OfferLine.of(token((seat + 2) % 3), OfferLine.UNLIMITED, BigInteger.ONE)),
                BigInteger.ZERO,
                OfferLine.UNLIMITED,
                counterparties,
                0,
                NOW.plusSeconds(50),
                DELTA,
                Duration.ofSeconds(200),
                Bytes32.keccak256("salt"));
    }

    static ChainAsset token(int number) {
        return ChainAsset.erc20(CHAIN, address(number + 1));
    }

    private static Address address(int digit) {
        return Address.parse("0x" + Integer.toString(digit).repeat(40));
    }
}
