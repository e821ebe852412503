package dev.kula.chain.evm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.chain.ChainException;
import dev.kula.chain.TransactionPublisher;
import dev.kula.chain.evm.FaultyNode.Answer;
import dev.kula.chain.evm.FaultyNode.Fault;
import dev.kula.chain.queue.TransactionStore;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.network.NetworkConfig;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.web3j.crypto.TransactionDecoder;
import org.web3j.crypto.transaction.type.Transaction1559;

/** The only node hangs on a request that a claim can do without, and answers all others. */
class HungRequestTest extends BehindFaultyNodes {
    private static final String TIP = "eth_maxPriorityFeePerGas";
    private static final Fault HANGS = (request, real) -> {
        Thread.sleep(Duration.ofMinutes(1));
        return real.apply(request);
    };

    /** With this reaction time a node has 1.5 s to answer. */
    private final NetworkConfig network = network("2", 3, first);

    private final EvmChain chain = connect(network);
    private final TransactionPublisher publisher = chain.publisher(sender, TransactionStore.NOWHERE);

    private LockTerms locked() {
        LockTerms terms = lock(publisher);
        node.mine();
        return terms;
    }

    private void assertThatAClaimIsMined(LockTerms terms) {
        publisher.claim(List.of(terms), secrets);
        node.mine();
        assertThat(read(chain, terms).latest()).isEqualTo(LockState.CLAIMED);
    }

    @Test
    void aClaimBidsTheLastTipThatTheNodeGave() {
        first.suffers(FaultyNode.on(TIP, (request, real) -> Answer.result("\"0x4d\"")));
        LockTerms terms = locked();
        first.suffers(FaultyNode.on(TIP, HANGS));

        assertThatAClaimIsMined(terms);
        assertThat(tipOfLastSend()).isEqualTo(0x4d);
    }

    private BigInteger tipOfLastSend() {
        String raw = first.asked("eth_sendRawTransaction").getLast().asText();
        return ((Transaction1559) TransactionDecoder.decode(raw).getTransaction()).getMaxPriorityFeePerGas();
    }

    @Test
    void aHungEstimateOfALockDoesNotStopAClaim() {
        LockTerms terms = locked();
        first.suffers(FaultyNode.on("eth_estimateGas", HANGS));
        assertThatThrownBy(() -> lock(publisher)).isInstanceOf(ChainException.class);

        assertThatAClaimIsMined(terms);
    }

    @Test
    void aHungReceiptDoesNotStopAClaim() {
        LockTerms terms = locked();
        first.suffers(FaultyNode.on("eth_getTransactionReceipt", HANGS));
        publisher.tend();

        assertThatAClaimIsMined(terms);
    }

    @Test
    void aClaimGetsMoreGasThoughTheChargeForDataCannotBeMeasured() {
        LockTerms terms = locked();
        var hasRefused = new AtomicBoolean();
        first.suffers((request, real) -> switch (request.path("method").asText()) {
            case "eth_estimateGas" -> HANGS.answer(request, real);
            case "eth_sendRawTransaction" ->
                hasRefused.getAndSet(true) ? real.apply(request) : Answer.error(200, "intrinsic gas too low");
            default -> real.apply(request);
        });

        assertThatAClaimIsMined(terms);
    }
}
