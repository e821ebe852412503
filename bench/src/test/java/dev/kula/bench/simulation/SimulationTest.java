package dev.kula.bench.simulation;

import static dev.kula.bench.simulation.BuildVariant.REAL;
import static dev.kula.bench.simulation.SimulationHazard.AGENT_GONE;
import static dev.kula.bench.simulation.SimulationHazard.FORGED_LAYOUT;
import static dev.kula.bench.simulation.SimulationHazard.JOINT_LOCKS;
import static dev.kula.bench.simulation.SimulationHazard.JUNK;
import static dev.kula.bench.simulation.SimulationHazard.PROPOSED_AGAIN;
import static dev.kula.bench.simulation.SimulationHazard.RESTORED_JOURNAL;
import static dev.kula.bench.simulation.SimulationHazard.SHORT_OF_GAS;
import static dev.kula.bench.simulation.SimulationHazard.STALLED_FINALITY;
import static dev.kula.bench.simulation.SimulationHazard.TWO_MARKETS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.agent.rescue.BrokenRescueRules;
import dev.kula.agent.seat.BrokenRules;
import dev.kula.agent.seat.SeatSafetyRules;
import dev.kula.bench.simulation.BuildVariant.Safeguard;
import dev.kula.protocol.lock.LockTerms;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SimulationTest {
    private static final int SEEDS = 500;
    private static final int MOST_RUNS_TO_A_LOSS = 2000;

    @Test
    void noHonestAgentLosesFundsAndEveryLockCloses() {
        List<Simulation.Run> runs = LongStream.range(0, SEEDS)
                .parallel()
                .mapToObj(Simulation.FAITHFUL::play)
                .toList();

        assertThat(runs).noneMatch(Simulation.Run::failed);
        for (Simulation.Ending ending : List.of(Simulation.Ending.TRADED, Simulation.Ending.REFUNDED)) {
            assertThat(runs.stream()
                            .filter(run -> run.ending() == ending)
                            .collect(Collectors.partitioningBy(
                                    run -> SeededRandom.isJoint(run.seed()), Collectors.counting())))
                    .as("%s, with joint locks and without", ending)
                    .allSatisfy((isJoint, count) -> assertThat(count).isGreaterThan(SEEDS / 10));
        }
    }

    @Test
    void aSeedReplaysItsRun() {
        for (long seed = 0; seed < 20; seed++) {
            List<String> first = new ArrayList<>();
            List<String> second = new ArrayList<>();

            assertThat(Simulation.FAITHFUL.play(seed, first::add))
                    .isEqualTo(Simulation.FAITHFUL.play(seed, second::add));
            assertThat(first).isNotEmpty().isEqualTo(second);
        }
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource
    @Execution(ExecutionMode.CONCURRENT)
    void aBrokenRuleLosesFunds(String rule, BuildVariant variant, Set<SimulationHazard> hazards) {
        // Where a variant lacks two safeguards, its loss counts only if the other one's absence alone does not cause
        // it.
        var withRealRules = new BuildVariant(REAL.seatRules(), REAL.rescueRules(), REAL.htlc(), variant.omitted());
        var control = new Simulation(withRealRules.equals(variant) ? REAL : withRealRules);
        // Playing only the seeds with the hazards that the rule guards against keeps the search short.
        Optional<Simulation.Run> loss = LongStream.iterate(0, seed -> seed + 1)
                .filter(seed -> Simulation.hazardsOf(seed).equals(hazards))
                .limit(MOST_RUNS_TO_A_LOSS)
                .mapToObj(new Simulation(variant)::play)
                .filter(run -> run.ending() == Simulation.Ending.LOSS)
                .filter(run -> !control.play(run.seed()).failed())
                .findFirst();

        assertThat(loss).isPresent();
        System.out.println(rule + ": " + loss.orElseThrow());
    }

    static Stream<Arguments> aBrokenRuleLosesFunds() {
        return Stream.of(
                agent("rule 1", BrokenRules.countingLocksThatAreNotFinal()),
                agent("rule 2", BrokenRules.releasingOnAnyIncomingLeg()),
                agent("rule 3", BrokenRules.takingAnyLadder()),
                contract("rule 4, claims", new HtlcModel() {
                    @Override
                    boolean takesClaim(LockTerms terms, Instant time) {
                        return true;
                    }
                }),
                contract("rule 4, refunds", new HtlcModel() {
                    @Override
                    boolean takesRefundWithNoWaiver(LockTerms terms, Instant time) {
                        return true;
                    }
                }),
                contract("rule 5", new HtlcModel() {
                    @Override
                    boolean logsSecrets() {
                        return false;
                    }
                }),
                agent("rule 6", BrokenRules.leadingWithoutTheOtherSecrets()),
                agent("rule 7", BrokenRules.leadingUntilTheDeadline()),
                agent("rule 8", BrokenRules.releasingAfterGivingUp()),
                agent("rule 9", BrokenRules.waivingBeforeExpiryIsFinal()),
                agent("rule 10", BrokenRules.takingAnyLabel(), TWO_MARKETS),
                agent(
                        "rule 11, gas to claim",
                        BrokenRules.releasingWithNoGasToClaim(),
                        SimulationHazard.GAS_MONEY_SPENT),
                broken(
                        "rule 11, signed locks",
                        REAL.with(BrokenRules.forgettingSignedLocks()).without(Safeguard.SHRINKING_BATCHES),
                        SHORT_OF_GAS),
                broken("rule 14, rescue", REAL.without(Safeguard.RESCUE_READS_THE_JOURNAL), AGENT_GONE),
                broken("rule 12", REAL.without(Safeguard.READING_THE_NEWEST_BLOCK_ALONE), STALLED_FINALITY),
                agent("rule 13, waiving", BrokenRules.believingTheJournal(), RESTORED_JOURNAL),
                agent("rule 13, releasing", BrokenRules.goingOnInARestoredCopy(), RESTORED_JOURNAL),
                broken("rule 13, unknown locks", REAL.without(Safeguard.SEARCH_AFTER_RESTORE), RESTORED_JOURNAL),
                broken(
                        "rule 14, stopping",
                        REAL.with(BrokenRules.stoppingAtOnce()).without(Safeguard.RESCUE_READS_THE_JOURNAL),
                        AGENT_GONE),
                broken(
                        "rule 15, batches",
                        REAL.with(BrokenRescueRules.batchingJunkWithRealClaims())
                                .without(Safeguard.SHRINKING_BATCHES),
                        AGENT_GONE,
                        JUNK,
                        SHORT_OF_GAS),
                broken(
                        "rule 15, allowance",
                        REAL.with(BrokenRescueRules.lettingDustUseUpTheAllowance()),
                        AGENT_GONE,
                        JUNK),
                agent("rule 16", BrokenRules.signingForSeatsThatDeclined(), JOINT_LOCKS, FORGED_LAYOUT),
                agent("rule 17", BrokenRules.forgettingSignaturesOnAbort(), JOINT_LOCKS, PROPOSED_AGAIN),
                agent("rule 18", BrokenRules.believingThatASeatIsInner(), JOINT_LOCKS, FORGED_LAYOUT),
                agent("rule 19, left off", BrokenRules.needingNoSayInEarlyRefunds(), JOINT_LOCKS, FORGED_LAYOUT),
                agent("rule 19, two seats", BrokenRules.sharingAWaiverBetweenSeats(), JOINT_LOCKS, FORGED_LAYOUT));
    }

    private static Arguments agent(String rule, SeatSafetyRules rules, SimulationHazard... hazards) {
        return broken(rule, REAL.with(rules), hazards);
    }

    private static Arguments contract(String rule, HtlcModel htlc) {
        return broken(rule, REAL.with(htlc));
    }

    private static Arguments broken(String rule, BuildVariant variant, SimulationHazard... hazards) {
        return Arguments.of(rule, variant, Set.of(hazards));
    }
}
