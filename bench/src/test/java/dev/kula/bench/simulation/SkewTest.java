package dev.kula.bench.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.agent.seat.SeatEffect;
import dev.kula.agent.seat.SeatSafetyRules;
import dev.kula.agent.seat.SeatState;
import dev.kula.agent.settle.SettlementDriver;
import dev.kula.chain.Chains;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import dev.kula.protocol.swap.ProposalAcceptance;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The leader's margin goes by whichever of its clocks is later, so neither being slow can stretch it. */
class SkewTest {
    private static final SeededRandom RANDOM = new SeededRandom(new SplittableRandom(1));
    private static final SwapScenario SCENARIO = SwapScenario.draw(RANDOM, false);
    private static final Proposal PROPOSAL = SCENARIO.propose(SwapScenario.START, RANDOM);

    @ParameterizedTest
    @CsvSource({"0, 0, true", "1, -5, false", "-5, 1, false"})
    void theLeaderReleasesOnlyIfBothClocksLeaveItsReactionTime(int wallLate, int chainLate, boolean releases) {
        List<Secret> secrets = PROPOSAL.seats().stream()
                .map(seat -> Secret.random(RANDOM.generator()))
                .toList();
        Plan plan = new Plan(
                PROPOSAL,
                IntStream.range(0, secrets.size())
                        .mapToObj(seat -> ProposalAcceptance.of(
                                PROPOSAL.id(),
                                seat,
                                secrets.get(seat).hash(),
                                SwapScenario.keyOf(PROPOSAL.seats().get(seat).owner())))
                        .toList());
        Signer leader = SwapScenario.keyOf(PROPOSAL.seats().getFirst().owner());
        List<SimulatedNode> nodes = SwapScenario.NETWORK.chains().stream()
                .map(config -> new SimulatedNode(
                        withEveryLock(config, plan, PROPOSAL.releaseBy().plusSeconds(chainLate)), BuildVariant.REAL))
                .toList();
        InstantSource clock = () -> PROPOSAL.releaseBy().plusSeconds(wallLate);
        List<SeatEffect> effects = new ArrayList<>();

        try (var disk =
                new SimulatedDisk(leader, SwapScenario.NETWORK, SCENARIO.offersOf(leader.address()), () -> {})) {
            disk.seats()
                    .save(new SeatState.Locking(plan, 0, secrets.getFirst(), true, secrets.subList(1, secrets.size())));
            new SettlementDriver(
                            leader,
                            SwapScenario.NETWORK,
                            disk.seats(),
                            new Chains(nodes),
                            chain -> new SimulatedAccount(
                                            leader.address(),
                                            nodes.get((int) chain.number() - 1),
                                            BuildVariant.REAL,
                                            () -> {})
                                    .publisher(TransactionStore.NOWHERE, clock),
                            (seat, effect) -> effects.add(effect),
                            clock,
                            RANDOM.generator(),
                            new SeatSafetyRules())
                    .poll();
        }

        assertThat(effects)
                .singleElement()
                .isInstanceOf(releases ? SeatEffect.SendSecret.class : SeatEffect.SendWaivers.class);
    }

    private static SimulatedChain withEveryLock(ChainConfig config, Plan plan, Instant newestBlock) {
        var chain = new SimulatedChain(config, new HtlcModel(), SwapScenario.START, ChainState.EMPTY);
        plan.locks().forEach(lock -> chain.include(lock.sender(), new SimulatedCall.Lock(lock, plan.id())));
        for (int age = SimulatedChain.CONFIRMATIONS; age >= 0; age--) {
            chain.mine(newestBlock.minusSeconds(age));
        }
        return chain;
    }
}
