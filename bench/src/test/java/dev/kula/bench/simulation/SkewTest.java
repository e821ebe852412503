package dev.kula.bench.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.agent.seat.SeatEffect;
import dev.kula.agent.seat.SeatRules;
import dev.kula.agent.seat.SeatState;
import dev.kula.agent.settle.Settler;
import dev.kula.chain.Chains;
import dev.kula.chain.queue.Fees;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.swap.Acceptance;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The leader's margin goes by whichever of its clocks is later, so neither being slow can stretch it. */
class SkewTest {
    private static final Dice DICE = new Dice(new SplittableRandom(1));
    private static final Scenario SCENARIO = Scenario.draw(DICE);
    private static final Proposal PROPOSAL = SCENARIO.propose(Scenario.START, DICE);

    @ParameterizedTest
    @CsvSource({"0, 0, true", "1, -5, false", "-5, 1, false"})
    void theLeaderReleasesOnlyIfBothClocksLeaveItsReactionTime(int wallLate, int chainLate, boolean releases) {
        List<Secret> secrets = PROPOSAL.seats().stream()
                .map(seat -> Secret.random(DICE.random()))
                .toList();
        Plan plan = new Plan(
                PROPOSAL,
                IntStream.range(0, secrets.size())
                        .mapToObj(seat -> Acceptance.of(
                                PROPOSAL.id(),
                                seat,
                                secrets.get(seat).hash(),
                                Scenario.keyOf(PROPOSAL.seats().get(seat).owner())))
                        .toList());
        var disk = new SimulatedDisk(SCENARIO.offers(), () -> {});
        disk.save(new SeatState.Locking(plan, 0, secrets.getFirst(), true, secrets.subList(1, secrets.size())));
        List<SimulatedNode> nodes = Scenario.NETWORK.chains().stream()
                .map(config -> new SimulatedNode(
                        withEveryLock(config, plan, PROPOSAL.releaseBy().plusSeconds(chainLate))))
                .toList();
        List<SeatEffect> effects = new ArrayList<>();

        new Settler(
                        PROPOSAL.seats().getFirst().owner(),
                        Scenario.NETWORK,
                        disk,
                        new Chains(nodes),
                        (seat, effect) -> effects.add(effect),
                        () -> PROPOSAL.releaseBy().plusSeconds(wallLate),
                        DICE.random(),
                        new SeatRules())
                .poll();

        assertThat(effects)
                .singleElement()
                .isInstanceOf(releases ? SeatEffect.SendSecret.class : SeatEffect.SendWaivers.class);
    }

    private static SimulatedChain withEveryLock(ChainConfig config, Plan plan, Instant newestBlock) {
        var chain = new SimulatedChain(config, new HtlcModel(), Scenario.START);
        plan.locks()
                .forEach(lock -> chain.send(new SimulatedChain.Transaction(
                        lock.sender(),
                        SimulatedChain.PRIVATE,
                        new Fees(BigInteger.ZERO, BigInteger.ZERO),
                        new Action.Lock(lock))));
        for (int age = SimulatedChain.CONFIRMATIONS; age >= 0; age--) {
            chain.mine(newestBlock.minusSeconds(age));
        }
        return chain;
    }
}
