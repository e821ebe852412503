package dev.kula.chain.evm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.kula.chain.ChainException;
import dev.kula.chain.ChainHeads;
import dev.kula.chain.EventFilter;
import dev.kula.chain.LockEvent;
import dev.kula.chain.WrongChainException;
import dev.kula.chain.evm.FaultyNode.Answer;
import dev.kula.chain.evm.FaultyNode.Fault;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.network.NetworkConfig;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reading through nodes that fail as providers do. */
class FailoverTest extends BehindFaultyNodes {
    /** With this reaction time a node has 1.5 s to answer, and its head is stale after 1 s. */
    private static final int REACTION_SECONDS = 3;

    private final EvmChain chain = connect(network("2", REACTION_SECONDS, first, second));

    private static Named<Fault> answering(String name, Answer answer) {
        return Named.of(name, (request, real) -> answer);
    }

    static Stream<Named<Fault>> quickFaults() {
        return Stream.of(
                Named.of("hangs up", (request, real) -> {
                    throw new IOException();
                }),
                answering("is over its quota", new Answer(429, "slow down, " + FaultyNode.KEY)),
                answering("rejects the key", Answer.error(200, "no project at /v3/" + FaultyNode.KEY)),
                answering("sends a web page", new Answer(200, "<html>" + FaultyNode.KEY)),
                answering("sends a block with no number", Answer.result("{\"hash\": \"0x1\"}")),
                answering("sends text for a number", Answer.result("\"" + FaultyNode.KEY + "\"")),
                answering("has no result", Answer.result("null")));
    }

    static Stream<Named<Fault>> faults() {
        Fault hangs = (request, real) -> {
            Thread.sleep(Duration.ofMinutes(1));
            return real.apply(request);
        };
        return Stream.concat(
                quickFaults(), Stream.of(Named.of("hangs", hangs), Named.of("lags", FaultyNode.stuckAt(1))));
    }

    private LockTerms locked() {
        LockTerms terms = lock(chain.publisher(sender, TransactionStore.NOWHERE));
        mine(2);
        return terms;
    }

    private List<LockEvent> locksUpTo(long block) {
        return chain.events(new EventFilter.LocksFrom(sender.address()), 0, block);
    }

    @ParameterizedTest
    @MethodSource("faults")
    void aNodeThatFailsIsLeftAndTakenBackOnceItHasRecovered(Fault fault) {
        first.suffers(fault);
        pass(10);
        assertThat(read(chain, locked()).isFinallyLocked()).isTrue();

        int askedOfFirst = first.timesAsked();
        assertThat(chain.heads().latest().time()).isAfterOrEqualTo(now);
        assertThat(first.timesAsked()).isEqualTo(askedOfFirst);

        first.suffers(FaultyNode.NONE);
        pass(REACTION_SECONDS);
        await().pollInterval(Duration.ofMillis(10)).until(() -> {
            int askedOfSecond = second.timesAsked();
            return chain.heads().latest().number() > 0 && second.timesAsked() == askedOfSecond;
        });
    }

    @Test
    void aBusyNodesRefusalIsNoBalanceOfZeroButATokensRevertIs() {
        ChainAsset noToken =
                ChainAsset.erc20(chain.config().id(), chain.config().htlc());
        assertThat(chain.balance(sender.address(), noToken)).isZero();

        Fault busy = FaultyNode.on("eth_call", (request, real) -> Answer.error(200, "rate limit exceeded"));
        first.suffers(busy);
        second.suffers(busy);

        assertThatThrownBy(() -> chain.balance(sender.address(), noToken)).hasMessageContaining("rate limit");
    }

    @Test
    void aNodeThatIsDownAtTheStartIsPassedOver() {
        NetworkConfig network = network("2", REACTION_SECONDS, first, second);
        LockTerms terms = locked();
        first.close();

        assertThat(read(connect(network), terms).isFinallyLocked()).isTrue();
        second.close();
        assertThatThrownBy(() -> connect(network)).hasMessageMatching("no node of eip155:31337 answers at [0-9.:, ]+");
    }

    @Test
    void whenEveryNodeLagsTheOneFurthestAheadIsUsed() {
        mine(2);
        long head = chain.heads().latest().number();
        first.suffers(FaultyNode.stuckAt(head - 1));
        second.suffers(FaultyNode.stuckAt(head - 2));
        pass(10);

        assertThat(chain.heads().latest().number()).isEqualTo(head - 1);
        assertThat(chain.heads().latest().number()).isEqualTo(head - 1);
    }

    @Test
    void nodesThatFallBehindTheHeadsFailRatherThanReportOldStateOrNoLogs() {
        long before = chain.heads().latest().number();
        LockTerms terms = locked();
        ChainHeads heads = chain.heads();

        first.suffers(FaultyNode.stuckAt(before));
        assertThat(locksUpTo(heads.latest().number())).hasSize(1);

        second.suffers(FaultyNode.stuckAt(before));
        assertThatThrownBy(() -> locksUpTo(heads.latest().number())).hasMessageContaining("has not reached block");
        assertThatThrownBy(() -> chain.read(List.of(terms.id()), heads)).isInstanceOf(ChainException.class);
    }

    @ParameterizedTest
    @ValueSource(ints = {200, 400, 413})
    void aCapOnLogRangesIsPagedUnderWhicheverStatusItComes(int status) {
        List<LockTerms> locks = Stream.generate(this::locked).limit(4).toList();
        Fault capped = FaultyNode.on(
                "eth_getLogs",
                (request, real) -> Long.decode(request.at("/params/0/toBlock").asText())
                                        - Long.decode(request.at("/params/0/fromBlock")
                                                .asText())
                                >= 5
                        ? Answer.error(status, "at most 5 blocks")
                        : real.apply(request));
        first.suffers(capped);
        second.suffers(capped);

        assertThat(locksUpTo(chain.heads().latest().number()))
                .map(event -> ((LockEvent.Locked) event).terms())
                .isEqualTo(locks);
    }

    @Test
    void aSpareNodeOfAnotherChainStopsTheStartAndIsNeverBelievedLater() {
        Fault otherChain = FaultyNode.on("eth_chainId", (request, real) -> Answer.result("\"0x1\""));
        NetworkConfig network = network("2", REACTION_SECONDS, first, second);
        second.suffers((request, real) -> new Answer(503, ""));
        EvmChain started = connect(network);
        second.suffers(otherChain);

        assertThatThrownBy(() -> EvmChain.connectToWhatAnswers(network, () -> now))
                .isInstanceOf(WrongChainException.class)
                .hasMessageContaining("serves chain 1,")
                .hasMessageNotContaining(FaultyNode.KEY);
        first.close();
        assertThatThrownBy(started::heads).isInstanceOf(WrongChainException.class);
    }

    @ParameterizedTest
    @MethodSource("quickFaults")
    void noErrorShowsTheKeyInANodesAddress(Fault fault) {
        first.suffers(fault);
        second.suffers(fault);

        for (Runnable attempt : List.<Runnable>of(chain::heads, () -> connect(network("1", 30, first)))) {
            assertThatThrownBy(attempt::run)
                    .isInstanceOf(ChainException.class)
                    .hasNoCause()
                    .hasMessageContaining("eip155:31337")
                    .hasMessageNotContaining(FaultyNode.KEY);
        }
    }
}
