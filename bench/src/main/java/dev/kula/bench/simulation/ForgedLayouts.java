package dev.kula.bench.simulation;

import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.swap.JointLayout;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Proposal;
import dev.kula.protocol.swap.Seat;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Layouts of joint locks that a hostile coordinator makes up, to rob one seat of the scenario's target. */
final class ForgedLayouts {
    private final SwapScenario scenario;
    private final SeededRandom random;
    private final Instant lockBy;
    private final Proposal plain;
    private final Proposal fair;
    private final int victim;

    private ForgedLayouts(SwapScenario scenario, Instant now, SeededRandom random) {
        this.scenario = scenario;
        this.random = random;
        plain = scenario.proposePlain(now, random);
        lockBy = SwapScenario.WINDOWS.lockBy(plain, now);
        fair = scenario.propose(now, random);
        victim = random.pick(plain.seatsOf(scenario.target()));
    }

    static Proposal draw(SwapScenario scenario, Instant now, SeededRandom random) {
        return new ForgedLayouts(scenario, now, random).draw();
    }

    private Proposal draw() {
        return withTwoSeatsUnderOneWaiver()
                .filter(forged -> random.chance(0.5))
                .or(() -> switch (random.between(0, 8)) {
                    case 0 -> withAnInnerSeatInSeveralLocks();
                    case 1, 2 -> withARecipientLeftOffTheWaivers();
                    case 3, 4 -> withALegSlippedIn();
                    case 5 -> withAFarLockBy();
                    default -> Optional.empty();
                })
                .or(this::atRandom)
                .orElse(fair);
    }

    /** The lock that takes from the victim needs no secret of its own, and the one that pays it need never be made. */
    private Optional<Proposal> withAnInnerSeatInSeveralLocks() {
        if (random.chance(0.3)) {
            return laidOut(plain.seats(), 0, seats().boxed().toList(), aLockForEachLeg(leg -> List.of()));
        }
        List<JointLayout.Group> locks = aLockForEachLeg(leg -> List.of(plain.ownerOf(leg.to())));
        return victim == plain.leader()
                ? laidOut(withSteps(seat -> 0), 1, List.of(victim), locks)
                : laidOut(plain.seats(), plain.leader(), List.of(victim), locks);
    }

    /** Others can take the victim's payment back at any time. */
    private Optional<Proposal> withARecipientLeftOffTheWaivers() {
        List<Address> others = scenario.owners().stream()
                .filter(owner -> !owner.equals(scenario.target()))
                .toList();
        UnaryOperator<Address> replace = party -> party.equals(scenario.target()) ? random.pick(others) : party;
        if (fair.joint() == null || fair.isInner(victim)) {
            return laidOut(
                    plain.seats(),
                    plain.leader(),
                    List.of(),
                    aLockForEachLeg(leg -> List.of(replace.apply(plain.ownerOf(leg.to())))));
        }
        List<JointLayout.Group> locks = fair.jointGroups().stream()
                .map(lock -> group(
                        lock.legs(),
                        lock.crossingRecipients().stream().map(replace).toList()))
                .toList();
        return laidOut(fair.seats(), fair.leader(), fair.joint().innerSeats(), locks);
    }

    /** The target gets a second seat, for an offer that it never made, in a lock that its real seat has to sign. */
    private Optional<Proposal> withALegSlippedIn() {
        JointLayout layout = fair.joint();
        if (layout == null || fair.jointOutgoing(victim).isEmpty()) {
            return Optional.empty();
        }
        Leg real = fair.jointOutgoing(victim).getFirst();
        Bytes32 offer = Bytes32.random(random.generator());
        int count = fair.legs().size();
        List<JointLayout.Group> locks = layout.locks().stream()
                .map(lock -> lock.legs().contains(fair.legs().indexOf(real))
                        ? group(plus(lock.legs(), List.of(count, count + 1)), lock.crossingRecipients())
                        : lock)
                .toList();
        List<Leg> slipped = List.of(
                new Leg(offer, real.to(), real.asset(), real.amount()),
                new Leg(real.to(), offer, real.asset(), BigInteger.ONE));
        return Optional.of(new Proposal(
                fair.market(),
                fair.salt(),
                plus(fair.seats(), List.of(new Seat(scenario.target(), List.of(offer), fair.deadlineOf(real)))),
                plus(fair.legs(), slipped),
                fair.leader(),
                fair.reactionTime(),
                new JointLayout(
                        lockBy, plus(layout.innerSeats(), List.of(fair.seats().size())), locks)));
    }

    /** Every deadline is later than it needs to be, so that the signatures stay good for longer. */
    private Optional<Proposal> withAFarLockBy() {
        int delay = random.between(1, 90);
        List<Seat> seats = fair.seats().stream()
                .map(seat ->
                        new Seat(seat.owner(), seat.offers(), seat.deadline().plusSeconds(delay)))
                .toList();
        return Optional.ofNullable(fair.joint())
                .map(layout -> proposal(
                        seats,
                        fair.leader(),
                        new JointLayout(lockBy.plusSeconds(delay), layout.innerSeats(), layout.locks())));
    }

    /** One lock pays two crossing seats of the target, so either can waive what the other is owed. */
    private Optional<Proposal> withTwoSeatsUnderOneWaiver() {
        List<Integer> own = plain.seatsOf(scenario.target());
        List<Integer> paying = tokenLegs()
                .filter(leg -> own.contains(recipientOf(leg)))
                .boxed()
                .toList();
        if (paying.size() < 2
                || own.size() < 2
                || paying.stream().map(this::chainOf).distinct().count() > 1) {
            return Optional.empty();
        }
        return laidOut(
                withSteps(seat -> own.contains(seat) ? 1 : 0),
                plain.leader(),
                List.of(),
                List.of(group(paying, List.of(scenario.target()))));
    }

    /** Any deadlines and any groups that the contract would take, for attacks that nobody has thought of. */
    private Optional<Proposal> atRandom() {
        int leader = random.between(0, plain.seats().size() - 1);
        List<Integer> own = plain.seatsOf(scenario.target());
        List<Seat> seats = withSteps(seat -> seat == leader ? 0 : random.between(0, own.contains(seat) ? 2 : 1));
        Map<List<Object>, List<Integer>> groups = new LinkedHashMap<>();
        tokenLegs()
                .forEach(leg -> groups.computeIfAbsent(
                                List.of(
                                        chainOf(leg),
                                        seats.get(recipientOf(leg)).deadline(),
                                        random.chance(0.15)),
                                key -> new ArrayList<>())
                        .add(leg));
        List<Integer> inner = seats().filter(seat -> seat != leader)
                .filter(seat -> random.chance(
                        groups.values().stream().anyMatch(legs -> legs.containsAll(plain.legNumbersAt(seat)))
                                ? 0.8
                                : 0.1))
                .boxed()
                .toList();
        List<JointLayout.Group> locks = groups.values().stream()
                .map(legs -> {
                    List<Address> crossing = legs.stream()
                            .map(this::recipientOf)
                            .filter(seat -> !inner.contains(seat))
                            .map(seat -> seats.get(seat).owner())
                            .toList();
                    return group(legs, crossing.isEmpty() ? List.of(random.pick(scenario.owners())) : crossing);
                })
                .toList();
        return laidOut(seats, leader, inner, locks);
    }

    private List<JointLayout.Group> aLockForEachLeg(Function<Leg, List<Address>> mustWaive) {
        return tokenLegs()
                .mapToObj(
                        leg -> group(List.of(leg), mustWaive.apply(plain.legs().get(leg))))
                .toList();
    }

    private JointLayout.Group group(List<Integer> legs, List<Address> mustWaive) {
        return new JointLayout.Group(
                scenario.network().jointContract(chainOf(legs.getFirst())).orElseThrow(), legs, mustWaive);
    }

    private Optional<Proposal> laidOut(
            List<Seat> seats, int leader, List<Integer> inner, List<JointLayout.Group> locks) {
        return locks.isEmpty()
                ? Optional.empty()
                : Optional.of(proposal(seats, leader, new JointLayout(lockBy, inner, locks)));
    }

    private Proposal proposal(List<Seat> seats, int leader, JointLayout layout) {
        return new Proposal(plain.market(), plain.salt(), seats, plain.legs(), leader, plain.reactionTime(), layout);
    }

    /** The seats, each with a deadline this many reaction times after the earliest. */
    private List<Seat> withSteps(IntUnaryOperator steps) {
        Instant first = plain.seats().get(plain.leader()).deadline();
        return seats().mapToObj(number -> new Seat(
                        plain.seats().get(number).owner(),
                        plain.seats().get(number).offers(),
                        first.plus(plain.reactionTime().multipliedBy(steps.applyAsInt(number)))))
                .toList();
    }

    private IntStream seats() {
        return IntStream.range(0, plain.seats().size());
    }

    private IntStream tokenLegs() {
        return IntStream.range(0, plain.legs().size())
                .filter(leg -> assetOf(leg).kind() != AssetKind.NATIVE);
    }

    private int recipientOf(int leg) {
        return plain.seatOf(plain.legs().get(leg).to());
    }

    private ChainAsset assetOf(int leg) {
        return (ChainAsset) plain.legs().get(leg).asset();
    }

    private ChainId chainOf(int leg) {
        return assetOf(leg).chain();
    }

    private static <T> List<T> plus(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
