package dev.kula.bench.simulation;

import dev.kula.protocol.swap.JointLayout;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Proposal;
import dev.kula.protocol.swap.Seat;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The proposals that a hostile coordinator may put to the agents, at the start or later. */
final class ForgedProposals {
    private ForgedProposals() {}

    static List<Proposal> draw(SwapScenario scenario, Instant now, SeededRandom random) {
        if (scenario.has(SimulationHazard.FORGED_LAYOUT)) {
            return List.of(ForgedLayouts.draw(scenario, now, random));
        }
        Proposal fair = scenario.propose(now, random);
        if (scenario.has(SimulationHazard.TWO_MARKETS)) {
            Proposal second = scenario.inSecondMarket().propose(now, random);
            return List.of(fair, random.chance(0.6) ? twinOf(second, random) : second);
        }
        return switch (random.between(0, 9)) {
            case 0, 1 -> List.of(withFlatLadder(fair, random));
            case 2 ->
                List.of(withALegChanged(fair, random.between(0, fair.legs().size() - 1), random.chance(0.5) ? 1 : -1));
            case 3 -> List.of(fair, scenario.propose(now, random));
            case 4, 5 -> List.of(fair, twinOf(fair, random));
            default -> List.of(fair);
        };
    }

    /** Deadlines in the right order, with too little time between them. */
    private static Proposal withFlatLadder(Proposal fair, SeededRandom random) {
        Instant first = fair.seats().get(fair.leader()).deadline();
        int step = random.chance(0.5)
                ? 0
                : random.between(1, (int) fair.reactionTime().toSeconds() - 1);
        List<Seat> seats = fair.seats().stream()
                .map(seat -> new Seat(
                        seat.owner(),
                        seat.offers(),
                        first.plusSeconds(
                                step * Duration.between(first, seat.deadline()).dividedBy(fair.reactionTime()))))
                .toList();
        return new Proposal(
                fair.market(), fair.salt(), seats, fair.legs(), fair.leader(), fair.reactionTime(), fair.joint());
    }

    private static Proposal withALegChanged(Proposal fair, int number, int units) {
        List<Leg> legs = new ArrayList<>(fair.legs());
        Leg leg = legs.get(number);
        legs.set(number, new Leg(leg.from(), leg.to(), leg.asset(), leg.amount().add(BigInteger.valueOf(units))));
        return new Proposal(
                fair.market(), fair.salt(), fair.seats(), legs, fair.leader(), fair.reactionTime(), fair.joint());
    }

    /** A copy with one leg changed and the seats rotated, so that one list of hashes can serve both proposals. */
    private static Proposal twinOf(Proposal fair, SeededRandom random) {
        Proposal changed = withALegChanged(fair, random.between(0, fair.legs().size() - 1), -1);
        List<Seat> seats = new ArrayList<>(fair.seats());
        Collections.rotate(seats, 1);
        return new Proposal(
                fair.market(),
                fair.salt(),
                seats,
                changed.legs(),
                (fair.leader() + 1) % seats.size(),
                fair.reactionTime(),
                fair.joint() == null ? null : rotated(fair.joint(), seats.size()));
    }

    private static JointLayout rotated(JointLayout layout, int seats) {
        List<Integer> inner = layout.innerSeats().stream()
                .map(seat -> (seat + 1) % seats)
                .sorted()
                .toList();
        return new JointLayout(layout.lockBy(), inner, layout.locks());
    }
}
