package dev.kula.bench.simulation;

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

    static List<Proposal> draw(SwapScenario scenario, Instant now, SeededRandom dice) {
        Proposal fair = scenario.propose(now, dice);
        if (scenario.has(SimulationHazard.TWO_MARKETS)) {
            Proposal second = scenario.inSecondMarket().propose(now, dice);
            return List.of(fair, dice.chance(0.6) ? twinOf(second, dice) : second);
        }
        return switch (dice.between(0, 9)) {
            case 0, 1 -> List.of(withFlatLadder(fair, dice));
            case 2 ->
                List.of(withALegChanged(fair, dice.between(0, fair.legs().size() - 1), dice.chance(0.5) ? 1 : -1));
            case 3 -> List.of(fair, scenario.propose(now, dice));
            case 4, 5 -> List.of(fair, twinOf(fair, dice));
            default -> List.of(fair);
        };
    }

    /** Deadlines in the right order, with too little time between them. */
    private static Proposal withFlatLadder(Proposal fair, SeededRandom dice) {
        Instant first = fair.seats().get(fair.leader()).deadline();
        int step =
                dice.chance(0.5) ? 0 : dice.between(1, (int) fair.reactionTime().toSeconds() - 1);
        List<Seat> seats = fair.seats().stream()
                .map(seat -> new Seat(
                        seat.owner(),
                        seat.offers(),
                        first.plusSeconds(
                                step * Duration.between(first, seat.deadline()).dividedBy(fair.reactionTime()))))
                .toList();
        return new Proposal(fair.market(), fair.salt(), seats, fair.legs(), fair.leader(), fair.reactionTime());
    }

    private static Proposal withALegChanged(Proposal fair, int number, int units) {
        List<Leg> legs = new ArrayList<>(fair.legs());
        Leg leg = legs.get(number);
        legs.set(number, new Leg(leg.from(), leg.to(), leg.asset(), leg.amount().add(BigInteger.valueOf(units))));
        return new Proposal(fair.market(), fair.salt(), fair.seats(), legs, fair.leader(), fair.reactionTime());
    }

    /** The same legs but one, with the seats turned round, so that one list of hashes can serve both proposals. */
    private static Proposal twinOf(Proposal fair, SeededRandom dice) {
        Proposal changed = withALegChanged(fair, dice.between(0, fair.legs().size() - 1), -1);
        List<Seat> seats = new ArrayList<>(fair.seats());
        Collections.rotate(seats, 1);
        return new Proposal(
                fair.market(),
                fair.salt(),
                seats,
                changed.legs(),
                (fair.leader() + 1) % seats.size(),
                fair.reactionTime());
    }
}
