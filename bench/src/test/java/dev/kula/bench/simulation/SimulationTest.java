package dev.kula.bench.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.agent.seat.BrokenRules;
import dev.kula.agent.seat.SeatRules;
import dev.kula.protocol.lock.Terms;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SimulationTest {
    private static final int SEEDS = 2000;

    @Test
    void noHonestAgentLosesFundsAndEveryLockCloses() {
        List<Simulation.Run> runs = LongStream.range(0, SEEDS)
                .parallel()
                .mapToObj(Simulation.FAITHFUL::play)
                .toList();

        assertThat(runs).noneMatch(Simulation.Run::failed);
        for (Simulation.Ending ending : List.of(Simulation.Ending.TRADED, Simulation.Ending.REFUNDED)) {
            assertThat(runs.stream().filter(run -> run.ending() == ending).count())
                    .as("%s", ending)
                    .isGreaterThan(SEEDS / 5);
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
    void aBrokenRuleLosesFunds(String rule, SeatRules rules, HtlcModel htlc) {
        Simulation broken = new Simulation(rules, htlc);

        Optional<Simulation.Run> loss = LongStream.range(0, SEEDS)
                .mapToObj(broken::play)
                .filter(run -> run.ending() == Simulation.Ending.LOSS)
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
                    boolean takesClaim(Terms terms, Instant time) {
                        return true;
                    }
                }),
                contract("rule 4, refunds", new HtlcModel() {
                    @Override
                    boolean takesRefundWithNoWaiver(Terms terms, Instant time) {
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
                agent("one lock for two seats", BrokenRules.takingAKnownHashlock()));
    }

    private static Arguments agent(String rule, SeatRules rules) {
        return Arguments.of(rule, rules, new HtlcModel());
    }

    private static Arguments contract(String rule, HtlcModel htlc) {
        return Arguments.of(rule, new SeatRules(), htlc);
    }
}
